import { readFile } from 'node:fs/promises';
import { parseUrl } from '../../content/download/address.ts';
import { onHost } from '../../content/download/fetcher.ts';
import { remoteText } from '../../host/download.ts';
import type { Probe } from '../../host/probe.ts';
import { toolFor } from '../content/route.ts';
import type { ModuleContext } from '../module.ts';

/** A small file, as the host sees its URL. The controller steps in only for a host with no tool. */
export async function fetchBytes(context: ModuleContext, url: string, checksCertificate = true) {
  const { host, downloads } = context;
  const request = { url: parseUrl(url.trim()).href, insecure: !checksCertificate };
  const tool = await toolFor(context, url);
  if (tool) return onHost(request, host.look(asBytes(remoteText({ tool, request }))));
  return readFile((await downloads.fetch(request)).file);
}

/** A probe's output is text, so bytes travel as base64. The exit code goes around the pipe. */
function asBytes(probe: Probe<string>): Probe<Buffer> {
  return {
    script: `{ code=$( { { ( ${probe.script} ); echo $? >&5; } | base64 >&4; } 5>&1 ); } 4>&1; exit $code`,
    slow: true,
    parse: (output) => Buffer.from(probe.parse(output), 'base64'),
  };
}
