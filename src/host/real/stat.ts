import { sh } from '../../base/shell-words.ts';
import { succeeded } from '../errors.ts';
import type { FileInfo, FileType } from '../host.ts';
import type { Shell } from '../shell/shell.ts';
import { operand } from './operand.ts';
import { toOutput } from './output.ts';

// GNU and BusyBox both know these. The fraction of a second is only in the long form of a time.
const FORMAT = '%f/%u/%g/%U/%G/%s/%i/%d/%h/%X/%Z/%Y/%x/%z/%y';

/** By the top bits of a mode. */
export const FILE_TYPES: Readonly<Record<number, FileType>> = {
  1: 'fifo',
  2: 'character',
  4: 'directory',
  6: 'block',
  10: 'link',
  12: 'socket',
};

/** One `stat` for all the paths. The shell first says which exist, so no name has to be parsed back. */
export async function statAll(shell: Shell, paths: string[], follow: boolean): Promise<Map<string, FileInfo | Error>> {
  const exists = follow ? '[ -e "$path" ]' : '[ -e "$path" ] || [ -L "$path" ]';
  const script = `set --
    for path in ${sh`${paths.map(operand)}`}; do
      if ${exists}; then printf y; set -- "$@" "$path"; else printf n; fi
    done
    echo
    [ $# = 0 ] || exec stat ${follow ? '-L ' : ''}-c ${FORMAT} -- "$@"`;
  const output = toOutput(await shell.run(script));
  // A path that went away between the test and the stat leaves the lines unmatched.
  if (output.code !== 0 && paths.length > 1) {
    const each = await Promise.all(paths.map((path) => statAll(shell, [path], follow)));
    return new Map(each.flatMap((found) => [...found]));
  }
  if (/no such file/i.test(output.stderr)) return new Map();
  const [answers = '', ...lines] = succeeded(output, `look at ${paths.join(', ')}`).split('\n');
  const present = paths.filter((_, index) => answers[index] === 'y');
  return new Map(present.map((path, index) => [path, parse(lines[index] ?? '')]));
}

function fractionOf(time = ''): number {
  return Number(/\.\d+/.exec(time)?.[0] ?? 0);
}

function parse(line: string): FileInfo {
  const [raw = '', uid = '', gid = '', owner = '', group = '', ...rest] = line.split('/');
  const [size = 0, inode = 0, device = 0, links = 0, atime = 0, ctime = 0, mtime = 0] = rest.map(Number);
  const [accessed, changed, modified] = rest.slice(-3);
  const bits = Number.parseInt(raw, 16);
  return {
    type: FILE_TYPES[bits >> 12] ?? 'file',
    mode: bits & 0o7777,
    uid: Number(uid),
    gid: Number(gid),
    owner: owner === 'UNKNOWN' ? uid : owner,
    group: group === 'UNKNOWN' ? gid : group,
    size,
    mtime: mtime + fractionOf(modified),
    atime: atime + fractionOf(accessed),
    ctime: ctime + fractionOf(changed),
    inode,
    device,
    links,
  };
}
