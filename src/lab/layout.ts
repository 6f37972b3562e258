import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { SlipwayError } from '../base/errors.ts';

export type Layout = ReturnType<typeof layoutOf>;

/** Where the lab keeps things. `state` lasts from `up` to `down`, `scratch` for one build, and the rest is cache. */
export function layoutOf(env: NodeJS.ProcessEnv) {
  const cache = resolve(env.SLIPWAY_LAB || '/var/cache/slipway-lab');
  // The path goes into mount options and ssh options, which have no common way to quote.
  if (!/^[\w./@+-]+$/.test(cache)) {
    throw new SlipwayError(`The lab cannot keep its cache in '${cache}'`, {
      mend: 'Set SLIPWAY_LAB to a path of letters, digits and . / @ + - _ only.',
    });
  }
  const steps = join(cache, 'steps');
  const state = join(cache, 'state');
  return {
    cache,
    steps,
    state,
    logs: join(cache, 'logs'),
    scratch: join(cache, 'scratch'),
    downloads: join(cache, 'downloads'),
    key: join(steps, 'keys', 'id'),
    certificate: join(steps, 'keys', 'ca.crt'),
    containerd2: join(steps, 'containerd2', 'containerd'),
    current: join(steps, 'current'),
    network: join(state, 'network'),
    nodes: join(state, 'nodes'),
    inventory: join(state, 'inventory'),
    knownHosts: join(state, 'known_hosts'),
    mirror: join(state, 'mirror'),
    registry: join(state, 'registry', 'data'),
    gatewayLog: join(state, 'gateway.log'),
  };
}

/** Tells this lab's cgroups and lock from those of a lab with another cache. */
export function idOf({ cache }: Layout): string {
  return `slipway-lab-${createHash('sha256').update(cache).digest('hex').slice(0, 8)}`;
}
