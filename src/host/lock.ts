import { SlipwayError } from '../base/errors.ts';
import { sh } from '../base/shell-words.ts';
import { succeeded } from './errors.ts';
import { toOutput } from './real/output.ts';
import type { Pin } from './shell/shell.ts';

export interface LockRequest {
  readonly name: string;
  /** In place of the usual folder. */
  readonly directory?: string;
  /** One line, for those who find the lock taken. */
  readonly note: string;
}

const TAKEN = 75;
const NOT_INSTALLED = 127;

/** Homes may be shared between machines, so a user's locks are kept apart by the machine's name. */
const USUAL_DIRECTORY =
  'if [ -w /run ]; then _slipway_lock=/run/slipway-locks; ' +
  'else _slipway_lock=$HOME/.local/state/slipway/locks/$(uname -n); fi';

/**
 * Tries once for a kernel lock, which then lasts as long as the pin. If someone else has it, gives their note.
 * The file is never removed: two processes could then each lock a file of that name.
 */
export async function tryLock(pin: Pin, { name, directory, note }: LockRequest): Promise<string | undefined> {
  const output = toOutput(
    await pin.run(`${directory ? sh`_slipway_lock=${directory}` : USUAL_DIRECTORY}
      set -- "$_slipway_lock" "$_slipway_lock"/${sh`${name}`}.lock
      unset _slipway_lock
      { [ -e "$2" ] || (umask 077 && mkdir -p -- "$1" && : >>"$2"); } && command exec ${pin.descriptor}>>"$2" &&
        if flock -n ${pin.descriptor}; then ${sh`printf '%s\\n' ${note}`} >"$2"
        else (code=$?; [ $code = 1 ] || exit $code; read -r note <"$2"; printf %s "$note"; exit ${TAKEN})
        fi`),
  );
  pin.lost.throwIfAborted();
  // flock also ends with 1 on some faults, but then it says why.
  if (output.code === TAKEN && !output.stderr) return output.stdout.replace(/\p{Cc}/gu, '');
  if (output.code === NOT_INSTALLED && output.stderr.includes('flock')) {
    throw new SlipwayError(`Cannot take the lock '${name}': the host has no flock`, {
      mend: 'Install util-linux there, or take `lock` out of the play.',
    });
  }
  succeeded(output, `take the lock '${name}'`);
  return undefined;
}
