import { posix } from 'node:path';
import { sh } from '../../../base/shell-words.ts';
import type { Action } from '../../../host/change.ts';
import { succeeded } from '../../../host/errors.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import { type Entry, unescaped } from './fstab.ts';

export interface Mounted {
  readonly source: string;
  /** What of the file system is shown: `/`, unless it is a bind mount. */
  readonly root: string;
}

/** What is on top at a path, if it is a mount point. */
export function mountedAt(path: string): Probe<Mounted | undefined> {
  const normal = posix.normalize(path).replace(/(?<=.)\/$/, '');
  return {
    script: sh`echo "$(readlink -f -- ${normal})"; exec cat /proc/self/mountinfo`,
    parse(output) {
      const [real, ...lines] = succeeded(output, 'list the mounts').split('\n');
      const fields = lines.map((line) => line.split(' ').map(unescaped)).findLast(([, , , , point]) => point === real);
      return fields && { root: fields[3] ?? '/', source: fields[fields.indexOf('-') + 2] ?? '' };
    },
    onBare: () => (normal === '/' ? { source: 'LABEL=root', root: '/' } : undefined),
  };
}

/** Every field goes on the command line, so that it makes no difference whether fstab has the entry yet. */
export function mounting({ src, name, fstype, opts }: Entry): Action {
  return {
    kind: 'system',
    summary: `mount ${src} on ${name}`,
    script: sh`mount -t ${fstype} -o ${opts} -- ${src} ${name}`,
    leaves: [assume(mountedAt(name), () => ({ source: src, root: '/' }))],
    unsettles: [name],
  };
}

export function unmounting(name: string): Action {
  return {
    kind: 'system',
    summary: `unmount ${name}`,
    script: sh`umount -- ${name}`,
    leaves: [assume(mountedAt(name), () => undefined)],
    unsettles: [name],
  };
}

export function remounting(name: string, opts: string | undefined, fstab: string): Action {
  const options = opts === undefined ? 'remount' : `remount,${opts}`;
  return {
    kind: 'system',
    summary: `remount ${name}${opts === undefined ? '' : ` with ${opts}`}`,
    script: sh`mount ${tableOption(fstab)} -o ${options} -- ${name}`,
    leaves: [assume(mountedAt(name), (mounted) => mounted)],
  };
}

/** BusyBox may lack the option, so it is given only when it is needed. */
const tableOption = (fstab: string) => (fstab === '/etc/fstab' ? [] : ['-T', fstab]);
