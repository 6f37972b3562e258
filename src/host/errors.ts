import { type ErrorDetails, SlipwayError } from '../base/errors.ts';
import type { Output } from './host.ts';

/** Something that Slipway ran on a host failed. */
export class CommandError extends SlipwayError {
  /** @param command Left out when it is Slipway's own script, which would tell the user nothing and may hold a file's text. */
  constructor(
    message: string,
    readonly output: Output,
    readonly command?: string,
    details?: ErrorDetails,
  ) {
    super(message, details);
  }
}

/** The stdout of a script that was to `job`, as in 'read /etc/fstab'. */
export function succeeded(output: Output, job: string, command?: string): string {
  if (output.code === 0) return output.stdout;
  throw commandError(output, job, command);
}

export function commandError(output: Output, job: string, command?: string): CommandError {
  return new CommandError(`Cannot ${job}`, output, command, { mend: mendFor(output.stderr) });
}

function mendFor(stderr: string): string | undefined {
  if (/permission denied|not permitted|are you root/i.test(stderr)) return 'If this takes root, set `become: true`.';
  if (/^mv: .*busy/im.test(stderr)) return 'If the file is a mount point, set `unsafe_writes: true`.';
  if (/no space left/i.test(stderr)) return 'Free some disk space on the host, and run again.';
  return undefined;
}
