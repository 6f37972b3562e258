import { SlipwayError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import { succeeded } from '../errors.ts';
import type { Algorithm } from '../host.ts';
import type { Shell } from '../shell/shell.ts';
import { operand } from './operand.ts';
import { toOutput } from './output.ts';

/**
 * Of the paths that are regular files, or links to them. One program does them all: OpenSSL, which is slower to start
 * and faster to hash, if one has a million bytes.
 */
export async function digestAll(
  shell: Shell,
  paths: string[],
  algorithm: Algorithm,
): Promise<Map<string, string | Error>> {
  // Before version 3, OpenSSL prints a line break in a name as it is.
  const viaOpenSsl = paths.some((path) => path.includes('\n'))
    ? ':'
    : `sums=$(openssl dgst -${algorithm} -r -- "$@" 2>/dev/null) && printf '%s\\n' "$sums" && exit`;
  const script = `set --
    for path in ${sh`${paths.map(operand)}`}; do
      if [ ! -f "$path" ]; then printf n; elif [ -r "$path" ]; then printf y; set -- "$@" "$path"; else printf x; fi
    done
    echo
    [ $# = 0 ] && exit
    sizes=$(stat -L -c %s -- "$@") || exit
    for size in $sizes; do
      case $size in ???????*) ${viaOpenSsl}; break; esac
    done
    exec ${algorithm}sum -- "$@"`;
  const stdout = succeeded(toOutput(await shell.run(script)), `take the ${algorithm} of ${paths.join(', ')}`);
  // GNU starts the line with a backslash when it had to escape the name.
  const digests = (stdout.match(/(?<=^\\?)[0-9a-f]{32,}(?= )/gm) ?? []).values();
  const found = new Map<string, string | Error>();
  for (const [index, path] of paths.entries()) {
    if (stdout[index] === 'y') found.set(path, digests.next().value ?? '');
    if (stdout[index] === 'x') {
      found.set(path, new SlipwayError(`Cannot read ${path}: permission denied`, { mend: 'Set `become: true`.' }));
    }
  }
  return found;
}
