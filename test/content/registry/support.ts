import { onTestFinished } from 'vitest';
import { openPullThrough } from '../../../src/content/registry/cache/pull-through.ts';
import { serve } from '../../../src/content/registry/server/server.ts';
import { scratch } from '../../support/scratch.ts';

/** A mirror on loopback, in front of fake registries by name. */
export async function startMirror(upstreams, { cache = scratch(), patience = 60_000 } = {}) {
  const endpoints = new Map(Object.entries(upstreams).map(([name, { url }]) => [name, new URL(url)]));
  const stale = [];
  const onStale = (image) => stale.push(image);
  const store = await openPullThrough({ cache, endpoints, patience, env: { HOME: cache }, onStale });
  return { ...(await serveStore(store)), cache, stale };
}

export async function serveStore(store) {
  const server = await serve(store, { host: '127.0.0.1', port: 0, onServed: () => {} });
  let stopped: Promise<void> | undefined;
  const stop = () => (stopped ??= server.close().then(() => store.close()));
  onTestFinished(stop);
  const ask = (path, init = {}) => fetch(`${server.url}/v2/${path}`, init);
  const bytes = async (path, init = {}) => Buffer.from(await (await ask(path, init)).arrayBuffer());
  return { ask, bytes, stop };
}

/** The status, and the code in the body. */
export async function refusalIn(answer) {
  const response = await answer;
  return `${response.status} ${(await response.json()).errors[0].code}`;
}
