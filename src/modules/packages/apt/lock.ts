import type { Action } from '../../../host/change.ts';
import { CommandError } from '../../../host/errors.ts';
import type { Output } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import type { ModuleContext } from '../../module.ts';
import { integer } from '../../types.ts';
import { explained } from './explain.ts';

/** No questions, and messages in the words that are looked for. */
export const UNATTENDED = 'DEBIAN_FRONTEND=noninteractive DEBIAN_PRIORITY=critical LC_ALL=C';

const POLL_MS = 250;
const BLIND_PAUSE_MS = 2000;
const LOCKED = /Could not get lock|(?:is|was) locked by another process/;

export const lockTimeout = () =>
  integer().default(600).describe('Seconds to wait while another process holds the lock.');

/** Performs an action of apt or dpkg. While another process has their lock, it waits its turn. */
export async function performInTurn(context: ModuleContext, action: Action, seconds: number): Promise<Output> {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    try {
      return await context.host.perform(action);
    } catch (error) {
      if (!(error instanceof CommandError && LOCKED.test(error.output.stderr))) throw explained(error);
      await waitForHolder(context, error, deadline);
    }
  }
}

async function waitForHolder({ host, progress, wait }: ModuleContext, error: CommandError, deadline: number) {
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
    await wait(pid ? POLL_MS : BLIND_PAUSE_MS);
  } while (await look());
}

/** The process's name, for as long as it holds a lock. */
function lockHolder(pid: string): Probe<string | undefined> {
  return {
    script: `grep -q 'WRITE ${pid} ' /proc/locks && cat /proc/${pid}/comm`,
    parse: ({ stdout }) => stdout.trim() || undefined,
  };
}
