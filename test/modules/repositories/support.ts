import { localHost } from '../../support/module.ts';
import { pretendHost } from '../system/pretend-host.ts';

/** A pretend host that really downloads, and whose files can be read as text. */
export function downloadingHost(options = {}) {
  const host = pretendHost(options);
  const real = localHost();
  return {
    ...host,
    look: (probe) => (probe.script.includes('curl') ? real.look(probe) : host.look(probe)),
    text: async (path) => (await host.read(path))?.toString(),
  };
}
