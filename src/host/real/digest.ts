import { SlipwayError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import { succeeded } from '../errors.ts';
import { hashCommand } from '../hashing.ts';
import type { Algorithm } from '../host.ts';
import type { Shell } from '../shell/shell.ts';
import { operand } from './operand.ts';
import { toOutput } from './output.ts';

/** Of the paths that are regular files, or links to them. One program does all those of under a million bytes. */
export async function digestAll(
  shell: Shell,
  paths: string[],
  algorithm: Algorithm,
): Promise<Map<string, string | Error>> {
  const script = `set --
    for path in ${sh`${paths.map(operand)}`}; do
      if [ ! -f "$path" ]; then printf n; elif [ -r "$path" ]; then printf y; set -- "$@" "$path"; else printf x; fi
    done
    echo
    [ $# = 0 ] && exit
    sizes=$(stat -L -c %s -- "$@") || exit
    for size in $sizes; do
      case $size in
        ???????*) ${hashCommand(algorithm, '<"$1"')} || exit ;;
        *) echo later; set -- "$@" "$1" ;;
      esac
      shift
    done
    [ $# = 0 ] || exec ${algorithm}sum -- "$@"`;
  const stdout = succeeded(toOutput(await shell.run(script)), `take the ${algorithm} of ${paths.join(', ')}`);
  // GNU starts the line with a backslash when it had to escape the name.
  const lines = stdout.match(/(?<=^\\?)[0-9a-f]{32,}(?= )|^later$/gm) ?? [];
  const later = lines.splice(stdout.slice(0, paths.length).split('y').length - 1).values();
  const digests = lines.map((line) => (line === 'later' ? later.next().value : line)).values();
  const found = new Map<string, string | Error>();
  for (const [index, path] of paths.entries()) {
    if (stdout[index] === 'y') found.set(path, digests.next().value ?? '');
    if (stdout[index] === 'x') {
      found.set(path, new SlipwayError(`Cannot read ${path}: permission denied`, { mend: 'Set `become: true`.' }));
    }
  }
  return found;
}
