import { randomBytes } from 'node:crypto';
import { posix } from 'node:path';
import { sh } from '../../base/shell-words.ts';
import type { Attributes } from '../change.ts';
import { EXIT_ON_SIGNAL } from '../exit-on-signal.ts';
import type { Stream } from '../shell/stream.ts';
import { operand } from './operand.ts';

/** The shell's way to one change. */
export interface Script {
  /** What it is to do, as in 'write /etc/hosts'. */
  readonly job: string;
  /** Each must succeed for the next to run. */
  readonly steps: readonly string[];
  readonly stdin?: Buffer | Stream;
  /** It may take long, so nothing is queued behind it. */
  readonly slow?: boolean;
}

/** A fresh name beside `path`: on the same file system, so that a rename puts it in place in one step. */
export function stagingPath(path: string): string {
  return posix.join(posix.dirname(path), `.slipway-${randomBytes(6).toString('hex')}`);
}

/** Wraps steps so that `staging` is removed if they fail or are interrupted. */
export function cleaningUp(staging: string, steps: readonly string[]): string[] {
  const cleanUp = `${tellIfFull(posix.dirname(staging))}; ${sh`rm -rf -- ${staging}`}`;
  return [sh`trap ${cleanUp} EXIT`, EXIT_ON_SIGNAL, ...steps, 'trap - EXIT'];
}

/** tar, curl and the printf of dash say only that a write failed. */
function tellIfFull(directory: string): string {
  const freeOfAll = sh`stat -f -c %a/%b -- ${operand(directory)} 2>/dev/null`;
  return `case $(${freeOfAll}) in 0/[1-9]*) echo 'No space left on the disk' >&2; esac`;
}

export function attributeSteps(path: string, { mode, owner, group }: Attributes): string[] {
  const steps: string[] = [];
  // chown clears setuid, so it comes first.
  if (owner !== undefined || group !== undefined) {
    steps.push(sh`chown -h -- ${(owner ?? '') + (group === undefined ? '' : `:${group}`)} ${path}`);
  }
  // With fewer than five digits, GNU chmod would keep a directory's setgid bit.
  if (mode !== undefined) steps.push(sh`chmod -- ${mode.toString(8).padStart(5, '0')} ${path}`);
  return steps;
}
