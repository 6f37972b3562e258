import { once } from 'node:events';
import { InputError, messageOf, SlipwayError } from '../../base/errors.ts';
import { cachePath } from '../../base/paths.ts';
import { openBundleStore } from '../../content/registry/bundle-store.ts';
import { openPullThrough } from '../../content/registry/cache/pull-through.ts';
import { type Served, serve } from '../../content/registry/server/server.ts';
import type { ImageStore } from '../../content/registry/store.ts';
import { safeLine } from '../../report/text.ts';
import { interruptibly } from '../interruption.ts';
import { addressOf, endpointsOf, type MirrorFlags, tlsOf } from './settings.ts';

/** Serves until SIGINT or SIGTERM. */
export async function serveMirror(registries: readonly string[], flags: MirrorFlags): Promise<void> {
  const options = { ...addressOf(flags.listen), tls: tlsOf(flags), onServed: logRequest };
  const store = await openStore(registries, flags);
  try {
    await interruptibly(async (signal) => {
      const server = await serve(store, options);
      console.log(`Serving ${store.registries.join(', ')} at ${server.url}`);
      if (!signal.aborted) await once(signal, 'abort');
      await server.close();
    });
  } finally {
    await store.close();
  }
}

async function openStore(registries: readonly string[], { bundle, cache }: MirrorFlags): Promise<ImageStore> {
  if (bundle !== undefined) {
    if (registries.length === 0 && cache === undefined) return openBundleStore(bundle);
    throw new InputError('--bundle takes no registries and no --cache', {
      mend: 'To cache registries too, run a second mirror on another port, and give the nodes both.',
    });
  }
  if (registries.length === 0)
    throw new InputError('There is nothing to serve', {
      mend: 'List the registries to cache, as in `slipway mirror docker.io registry.k8s.io`, or give --bundle.',
    });
  return openPullThrough({
    cache: cache ?? cachePath(process.env, 'mirror'),
    endpoints: endpointsOf(registries),
    env: process.env,
    onStale: (image, reason) => console.error(safeLine(`warning: ${image} is answered from the cache. ${reason}`)),
  });
}

function logRequest({ client, method, url, status, fault }: Served): void {
  const mend = fault instanceof SlipwayError && fault.mend ? `. ${fault.mend}` : '';
  const note = fault === undefined ? '' : ` ${messageOf(fault)}${mend}`;
  console.log(safeLine(`${new Date().toISOString()} ${client} ${method} ${url} ${status}${note}`));
}
