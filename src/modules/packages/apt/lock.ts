import { setTimeout } from 'node:timers/promises';
import type { Action } from '../../../host/change.ts';
import { CommandError } from '../../../host/errors.ts';
import type { Probe } from '../../../host/probe.ts';
import type { ModuleContext } from '../../module.ts';
import { integer } from '../../types.ts';

const POLL_MS = 250;
const BLIND_PAUSE_MS = 2000;
const LOCKED = /Could not get lock|(?:is|was) locked by another process/;

export const lockTimeout = () =>
  integer().default(600).describe('Seconds to wait while another process holds the lock.');

/** Performs an action of apt or dpkg. While another process has their lock, it waits its turn. */
export async function performInTurn(context: ModuleContext, action: Action, seconds: number): Promise<void> {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    try {
      return await context.host.perform(action);
    } catch (error) {
      if (!(error instanceof CommandError && LOCKED.test(error.output.stderr))) throw error;
      await waitForHolder(context, error, deadline);
    }
  }
}

async function waitForHolder({ host, progress, signal }: ModuleContext, error: CommandError, deadline: number) {
  const [, pid, program] = /(?:held by process|with pid) ([1-9]\d*)(?: \((.+?)\))?/.exec(error.output.stderr) ?? [];
  const look = async () => (pid ? host.look(lockHolder(pid)) : undefined);
  const name = (await look()) ?? program;
  const holder = pid ? `process ${pid}${name ? ` (${name})` : ''}` : 'another process';
  progress(`Waiting for ${holder} to release the package lock`);
  do {
    if (Date.now() >= deadline) {
      throw new CommandError(`${error.message}: ${holder} holds the package lock`, error.output, error.command, {
        mend: 'Let it finish, or raise `lock_timeout`. Do not delete the lock file.',
      });
    }
    await setTimeout(pid ? POLL_MS : BLIND_PAUSE_MS, undefined, { signal });
  } while (await look());
}

/** The process's name, for as long as it holds a lock. */
function lockHolder(pid: string): Probe<string | undefined> {
  return {
    script: `grep -q 'WRITE ${pid} ' /proc/locks && cat /proc/${pid}/comm`,
    parse: ({ stdout }) => stdout.trim() || undefined,
  };
}
