import { sh } from '../../base/shell-words.ts';
import type { Output } from '../../host/host.ts';
import { ModuleError } from '../module.ts';
import { outputFields } from './output-fields.ts';

// Ansible tells of a program that cannot start by the system's error number, where a shell would give 126 or 127.
const ENOENT = 2;
const EACCES = 13;
const NO_DIRECTORY = 1;
const REFUSAL = 'slipway: cannot start';

const refuse = (code: number) => sh`{ echo ${REFUSAL} >&2; exit ${code}; }`;

/** A script that becomes the program. `command -v` cannot vouch for it, since that also finds the shell's built-ins. */
export function startScript(shellWords: readonly string[], directory: string | undefined): string {
  const cd = directory && sh`cd -P ${directory.startsWith('/') ? directory : `./${directory}`} 2>/dev/null`;
  return `${cd ? `${cd} || ${refuse(NO_DIRECTORY)}\n` : ''}set -- ${shellWords.join(' ')}
on_path() {
  until [ -z "$2" ] || [ -f "\${2%%:*}/$1" ]; do set -- "$1" "\${2#*:}"; done
  [ -n "$2" ]
}
case $1 in
  */*) [ -e "$1" ] || ${refuse(ENOENT)}; [ -f "$1" ] && [ -x "$1" ] || ${refuse(EACCES)} ;;
  *) on_path "$1" "$PATH:" || ${refuse(ENOENT)} ;;
esac
exec "$@"`;
}

/** Throws if the script gave up before the program ran. */
export function checkStarted(
  { code, stderr }: Output,
  { cmd, program, directory }: { cmd: string; program: string | undefined; directory: string | undefined },
): void {
  if (stderr !== `${REFUSAL}\n`) return;
  const result = { cmd, ...outputFields({ code, stdout: '', stderr: '' }) };
  if (code === NO_DIRECTORY)
    throw new ModuleError(`Unable to change directory before execution: ${directory}`, { result });
  const reason = code === ENOENT ? 'No such file or directory' : 'Permission denied';
  throw new ModuleError(`[Errno ${code}] ${reason}: '${program}'`, { result });
}
