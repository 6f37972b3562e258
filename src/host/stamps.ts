import { sh } from '../base/shell-words.ts';
import type { Probe } from './probe.ts';

/** Names one version of one file. Every write moves the ctime, and no call sets it back. */
export interface Stamp {
  readonly inode: number;
  readonly text: string;
}

export interface Stamps {
  /** By the host's clock: a file whose ctime is earlier gets another ctime from any later write. */
  readonly settledBefore: number;
  /** For each path. A file has none while it is fresh, or where its ctime cannot be trusted. */
  readonly stamps: readonly (Stamp | undefined)[];
}

/** Two writes in one tick of a file system's clock leave the same ctime, and a tick may be a second. */
const SETTLING_SECONDS = 2;

/** ext2 to ext4, XFS, Btrfs, ZFS, tmpfs and overlayfs. Network and FAT file systems cache or invent a ctime. */
const KEEPS_CTIME = new Set(['ef53', '58465342', '9123683e', '2fc12fc1', '1021994', '794c7630']);

const NONE: Stamps = { settledBefore: 0, stamps: [] };

/** The boot id tells machines apart, and the boots of one, between which device numbers may move. */
export function fileStamps(paths: readonly string[]): Probe<Stamps> {
  return {
    script: `set -- ${sh`${paths}`}
      for path do [ -r "$path" ] || exit; done
      read -r boot </proc/sys/kernel/random/boot_id && echo "$boot" && date +%s &&
      stat -f -c %t -- "$@" && TZ=UTC0 exec stat -L -c '%i %Z %d %s %z %y' -- "$@"`,
    onBare: () => NONE,
    parse({ code, stdout }) {
      if (code !== 0) return NONE;
      const [boot, now, ...lines] = stdout.trimEnd().split('\n');
      const settledBefore = Number(now) - SETTLING_SECONDS;
      const stamps = lines.slice(paths.length).map((line, index) => {
        const [inode = 0, ctime = Number.NaN] = line.split(' ').map(Number);
        return ctime < settledBefore && KEEPS_CTIME.has(lines[index] ?? '')
          ? { inode, text: `${boot} ${line}` }
          : undefined;
      });
      return { settledBefore, stamps };
    },
  };
}
