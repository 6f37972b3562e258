import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { Downloads } from '../../src/content/download/downloads.ts';
import { RealHost } from '../../src/host/real/real-host.ts';
import { Connection } from '../../src/host/shell/connection.ts';
import { invoke } from '../../src/modules/invoke.ts';
import { toDict, toJson } from '../../src/template/value.ts';
import { LocalTransport } from '../../src/transport/local.ts';
import { scratch } from './scratch.ts';

/** This machine, through a real shell. Tests change only scratch folders with it. */
export function localHost(options = {}) {
  const connection = new Connection(new LocalTransport());
  onTestFinished(() => connection.close());
  return new RealHost(connection.shell(), options);
}

/** Runs a module, and gives what `register` would get. */
export async function runModule(module, args, { variables = {}, searchPath = [], ...context } = {}) {
  const values = toDict(variables);
  const host = context.host ?? localHost();
  const { result } = await invoke(module, toDict(args), {
    host,
    controller: host,
    scope: { get: (name) => values.get(name), names: () => Object.keys(variables), searchPath },
    downloads: new Downloads({ cache: scratch(), env: {}, onProgress() {} }),
    verbosity: 0,
    signal: new AbortController().signal,
    wait: (milliseconds) => sleep(milliseconds),
    progress() {},
    warn() {},
    conceal() {},
    ...context,
  });
  return toJson(result);
}
