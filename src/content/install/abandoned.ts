import { posix } from 'node:path';
import type { Host } from '../../host/host.ts';
import type { Probe } from '../../host/probe.ts';

const STAGING = /^\.slipway-[0-9a-f]{12}$/;
const TICKS_A_SECOND = 100;

/** When init started, by the host's clock. A container's kernel is older than that. Undefined where /proc does not say. */
const bootTime: Probe<number | undefined> = {
  script: 'date +%s.%N && cat /proc/uptime /proc/1/stat',
  parse({ code, stdout }) {
    const [now = '', uptime = '', init = ''] = stdout.split('\n');
    const ticks = Number(init.slice(init.lastIndexOf(') ')).split(' ')[20]);
    return code === 0 ? Number.parseFloat(now) - Number.parseFloat(uptime) + ticks / TICKS_A_SECOND : undefined;
  },
};

/**
 * Removes the uploads and unpacked trees that a crash of the host has left in these folders. Those of this boot clear up
 * after themselves, and may belong to a run beside this one.
 */
export async function removeAbandoned(host: Host, folders: readonly string[]): Promise<void> {
  const listed = await Promise.all([...new Set(folders)].map((folder) => host.list(folder)));
  const staged = listed.flat().filter((path) => STAGING.test(posix.basename(path)));
  if (staged.length === 0) return;
  const [booted = 0, found] = await Promise.all([
    host.look(bootTime),
    Promise.all(staged.map((path) => host.stat(path))),
  ]);
  const abandoned = staged.filter((_, index) => (found[index]?.ctime ?? booted) < booted);
  await Promise.all(abandoned.map((path) => host.apply({ kind: 'remove', path, bookkeeping: true })));
}
