import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { SlipwayError } from '../../base/errors.ts';
import { shownUrl } from '../../base/url.ts';
import { withPrivateFile } from '../../base/vault/private-file.ts';
import type { ArchiveFile } from '../../content/archive/members.ts';
import { isUrl } from '../../content/download/address.ts';
import { findLocalFile, localSource, plainSource } from '../../content/local-file.ts';
import { expandPath } from '../../host/account.ts';
import { archiveNames } from '../../host/archive.ts';
import type { Request } from '../../host/change.ts';
import { sha256Of } from '../../host/source.ts';
import { attributeFields, attributeParameters } from '../files/attributes.ts';
import { defineModule, type ModuleContext, type ParametersOf, type Result } from '../module.ts';
import { flag, list, path, text } from '../types.ts';
import { ensureUnpacked } from './ensure-unpacked.ts';
import { routeFor } from './route.ts';

const unarchiveParameters = () => ({
  src: text().describe('A tar or zip file on the controller; with `remote_src`, one on the host or at a URL.'),
  dest: path().describe('The directory to unpack into, which must exist.'),
  remote_src: flag().default(false).describe('`src` is on the host, or is a URL.'),
  copy: flag().optional().describe('The opposite of `remote_src`, from older playbooks.'),
  decrypt: flag().default(true).describe('Decrypt a `src` that is encrypted with a vault.'),
  creates: path().optional().describe('Do nothing if this path exists.'),
  include: list(text()).default([]).describe('Unpack only these members.'),
  exclude: list(text()).default([]).describe('Leave out the members that match these patterns.'),
  extra_opts: list(text()).default([]).describe('More options for tar or unzip, such as `--strip-components=1`.'),
  keep_newer: flag().default(false).describe("Leave the files that are newer than the archive's."),
  list_files: flag().default(false).describe("Give the members' names as `files`."),
  validate_certs: flag().default(true).describe("Check the server's certificate."),
  ...attributeParameters(),
});

type Parameters = ParametersOf<typeof unarchiveParameters>;

export const unarchive = defineModule({
  name: 'unarchive',
  summary: 'Unpacks a tar or zip file.',
  parameters: unarchiveParameters,

  async run(parameters, context) {
    const { src, dest, creates, remote_src, copy, validate_certs } = parameters;
    const { host } = context;
    const [made, directory] = await Promise.all([creates && host.stat(creates), host.stat(dest, { follow: true })]);
    if (made) return { changed: false, skipped: true, msg: `skipped, since ${creates} exists` };
    if (directory?.type !== 'directory') {
      throw new SlipwayError(`dest '${dest}' must be an existing dir`, {
        mend: 'Make it first, with the file module.',
      });
    }
    if (!remote_src && copy !== false) return fromController(parameters, context);
    if (!isUrl(src)) return unpack(await alreadyOnHost(src, context), parameters, context);
    const { fetcher } = await routeFor(context, src);
    const request = { url: src, insecure: !validate_certs };
    return unpack(await fetcher.fetch(request), parameters, context, request).finally(() => fetcher.release());
  },
});

async function fromController(parameters: Parameters, context: ModuleContext): Promise<Result> {
  const { src, decrypt } = parameters;
  const { vault } = context.scope;
  if (isUrl(src)) throw new SlipwayError(`${shownUrl(src)} is not a local file`, { mend: 'Set `remote_src: true`.' });
  const file = findLocalFile(src, 'files', context.scope);
  const info = await stat(file);
  if (!info.isFile()) throw new SlipwayError(`Source '${src}' is not a file`);
  const source = await (decrypt ? plainSource(file, vault) : localSource(file));
  const unpackFrom = (path: string, size: number) =>
    unpack({ kind: 'local', file: path, size, sha256: sha256Of(source) }, parameters, context);
  if (source.kind !== 'bytes' || !source.isSecret) return unpackFrom(file, info.size);
  return withPrivateFile(basename(file), source.bytes, (copy) => unpackFrom(copy, source.bytes.length));
}

async function alreadyOnHost(src: string, { host }: ModuleContext): Promise<ArchiveFile['source']> {
  const file = await expandPath(host, src);
  if (await host.stat(file, { follow: true })) return { kind: 'remote', path: file };
  throw new SlipwayError(`Source '${src}' does not exist`, { mend: 'With `remote_src`, it is a path on the host.' });
}

async function unpack(
  source: ArchiveFile['source'],
  parameters: Parameters,
  context: ModuleContext,
  origin?: Request,
): Promise<Result> {
  const { src, dest, include, exclude, mode, owner, group, keep_newer: keepNewer } = parameters;
  const selection = { include, exclude, ...splitOptions(parameters.extra_opts) };
  const changed = await ensureUnpacked(
    context,
    dest,
    { source, ...selection },
    { mode, owner, group, keepNewer, origin },
  );
  const [machine, file] = source.kind === 'local' ? [context.controller, source.file] : [context.host, source.path];
  const [files, fields] = await Promise.all([
    parameters.list_files ? machine.look(archiveNames(file, selection)) : undefined,
    attributeFields(context.host, dest),
  ]);
  return { changed, src: isUrl(src) ? shownUrl(src) : src, dest, files, ...fields };
}

/** Knowing what is stripped lets an archive be compared without unpacking it. */
function splitOptions(words: readonly string[]): { strip: number; options: string[] } {
  let strip = 0;
  const rest = words.join('\0').replace(/(?<=^|\0)--strip[\w-]*[=\0](\d+)(?=\0|$)/g, (_, count: string) => {
    strip = Number(count);
    return '';
  });
  return { strip, options: rest.split('\0').filter(Boolean) };
}
