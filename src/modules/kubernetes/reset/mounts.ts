import { sh } from '../../../base/shell-words.ts';
import { succeeded } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import { realPath } from '../../files/real-path.ts';
import { unescaped } from '../../system/mount/fstab.ts';

/** In the order in which they were mounted. */
export const mountPoints: Probe<readonly string[]> = {
  script: 'exec cut -d " " -f 5 /proc/self/mountinfo',
  parse: (output) => succeeded(output, 'list the mounts').trimEnd().split('\n').map(unescaped),
  onBare: () => ['/'],
};

export const isBelow = (path: string, folder: string) => path.startsWith(`${folder}/`);

/** Unmounts all that is below these folders. A folder that is a mount point itself stays one. */
export async function unmountBelow(host: Host, folders: readonly string[]): Promise<void> {
  const [mounts, ...places] = await Promise.all([
    host.look(mountPoints),
    ...folders.map((path) => realPath(host, path)),
  ]);
  for (const folder of places) {
    const points = mounts.filter((point) => isBelow(point, folder)).reverse();
    if (points.length === 0) continue;
    await host.perform({
      kind: 'system',
      summary: `unmount all below ${folder}`,
      // A volume whose server has gone would hang. One mount may take another with it, so the kernel's list is the judge.
      script: sh`for point in ${points}; do timeout -s KILL 10 umount -c "$point" || umount -c -l "$point"; done
        ! cut -d ' ' -f 5 /proc/self/mountinfo | awk -v below=${`${folder}/`} 'index($0, below) == 1' | grep . >&2`,
      leaves: [assume(mountPoints, (before) => before.filter((point) => !points.includes(point)))],
    });
  }
}
