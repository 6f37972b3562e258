// The text that is sent to a long-lived shell. Unless a script is being stopped, it uses built-ins only.
import { InputError } from '../../base/errors.ts';
import { quote } from '../../base/shell-words.ts';

/** Notes on a frame of stdout, besides the exit code. */
export const Note = { leftovers: 'leftovers', reading: 'reading', heartbeat: 'heartbeat' } as const;

/** For pins. A POSIX shell need have none above 9, and requests use 3. */
export const DESCRIPTORS = [4, 5, 6, 7, 8, 9];
export const CLOSE_DESCRIPTORS = `exec ${DESCRIPTORS.map((descriptor) => `${descriptor}>&-`).join(' ')}`;

/** The exit code of a shell that ends right after an answer, which may then still be on its way. */
export const LAST_ANSWER_SENT = 75;

const GRACE_SECONDS = 2;

/** Sets $group to the process group of the process whose folder in /proc is $1. */
const GROUP = `group() { read -r stat <"$1/stat" && set -- \${stat##*) } && group=$3; }`;

/**
 * Ends the shell's process group, and descendants that have left it, as `timeout` does. Each gets one SIGTERM:
 * a second would cut short what it does about the first.
 */
const STOP = `_slipway_stop() {
  trap '' TERM
  read -r self rest </proc/self/stat
  below() {
    for pid in $(grep -ls "^PPid:[[:space:]]*$1\\$" /proc/[0-9]*/status | cut -d/ -f3); do
      [ "$pid" = "$self" ] || { echo "$pid"; below "$pid"; }
    done
  }
  pids=$(below $$)
  ${GROUP}
  group /proc/$$; ours=$group; apart=
  for pid in $pids; do group /proc/$pid && [ "$group" = "$ours" ] || apart="$apart $pid"; done
  kill -TERM 0 $apart
  sleep ${GRACE_SECONDS}
  kill -KILL $pids 0
} >/dev/null 2>&1`;

/**
 * Whether a process born after pid $1 lives on in the shell's group or holds its output. If so, the shell is not used
 * again: that process could write into a later answer, or be stopped along with a later script. The second pass catches
 * a daemon that forks during the first. Without /proc, or when pids wrap around, the answer is yes.
 */
const HAS_LEFTOVERS = `_slipway_has_leftovers() {
  [ -e /proc/$$/fd/1 ] || return 0
  _slipway_pid=$1
  for _slipway_pass in 1 2; do
    : & wait $!
    [ $! -gt $_slipway_pid ] || return 0
    while [ $((_slipway_pid += 1)) -lt $! ]; do
      [ -e /proc/$_slipway_pid ] && _slipway_is_attached /proc/$_slipway_pid && return 0
    done
  done
  return 1
}
_slipway_is_attached() (
  for fd in "$1"/fd/*; do
    [ "$fd" -ef /proc/$$/fd/1 ] || [ "$fd" -ef /proc/$$/fd/2 ] && exit 0
  done
  ${GROUP}
  group "$1" && theirs=$group && group /proc/$$ && [ "$theirs" = "$group" ]
) 2>/dev/null`;

const FUNCTIONS = '_slipway_stop _slipway_has_leftovers _slipway_is_attached _slipway_end';

/** Sent once to each shell. */
export function prelude(marker: string): string {
  return `${STOP}\n${HAS_LEFTOVERS}\n_slipway_end() { echo "${marker} $*"; echo ${marker} >&2; }\n`;
}

export function pipelinedRequest(script: string, stdin?: Buffer): string {
  return `${fed(script, stdin)}; _slipway_end $?\n`;
}

/** Not in a subshell, so that what the script opens stays open. */
export function residentRequest(script: string): string {
  return `{ ${script}\n} </dev/null; _slipway_end $?; set --\n`;
}

/** A watcher reads the shell's input meanwhile. That ends when the controller cancels, closes or dies. */
export function exclusiveRequest(script: string, stdin?: Buffer): string {
  return line(
    '{ { read -r _ || _slipway_stop; } <&3 >/dev/null 2>&1 & } 3<&0',
    fed(script, stdin),
    'set -- $? $!',
    '{ kill -KILL $2; wait $2; } 2>/dev/null',
    `if _slipway_has_leftovers $2; then _slipway_end $1 ${Note.leftovers}; else _slipway_end $1; fi`,
    'unset _slipway_pid _slipway_pass',
    'set --',
  );
}

/**
 * Hands the rest of the shell's input to the script, so this is the shell's last request. The input cannot be watched,
 * so an exclusive script's watcher learns that the controller is gone from a heartbeat that cannot be written.
 */
export function streamRequest(script: string, marker: string, exclusive: boolean): string {
  const heartbeat = `while sleep 1 >/dev/null; do echo ${marker} ${Note.heartbeat} || _slipway_stop; done`;
  return line(
    exclusive ? `{ { trap '' PIPE; ${heartbeat}; } 2>/dev/null & }` : ':',
    `echo ${marker} ${Note.reading}`,
    isolated(script),
    '_slipway_end $?',
    exclusive ? 'kill -KILL $! 2>/dev/null' : ':',
    `exit ${LAST_ANSWER_SENT}`,
  );
}

export function checkScript(script: string): void {
  if (script.includes('\0')) {
    throw new InputError('A command cannot hold a NUL character', { mend: 'Pass binary data on stdin or in a file.' });
  }
}

/** A shell reads a whole line before it runs any of it, so nothing of a request is left for a script to read. */
function line(...commands: string[]): string {
  return `${commands.join('; ')}\n`;
}

function isolated(script: string): string {
  // The space keeps bash from taking a leading dash for an option of eval.
  return `(${CLOSE_DESCRIPTORS}; unset -f ${FUNCTIONS}; eval ${quote(` ${script}`)})`;
}

function fed(script: string, stdin: Buffer | undefined): string {
  if (!stdin?.length) return `${isolated(script)} </dev/null`;
  return `printf '${printfFormat(stdin)}' 2>/dev/null | ${isolated(script)}`;
}

const OCTAL = Array.from({ length: 256 }, (_, byte) => `\\${byte.toString(8).padStart(3, '0')}`);

/** Plain ASCII that makes printf write these bytes, in any locale. */
function printfFormat(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/^-|[^\n -~]|['\\%]/g, (char) => (char === '%' ? '%%' : (OCTAL[char.charCodeAt(0)] ?? char)));
}
