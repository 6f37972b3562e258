import { CommandError } from '../../../host/errors.ts';
import { kubeletLog } from '../../commands/kubelet-log.ts';
import { ModuleError } from '../../module.ts';
import { COMPONENTS, type Component } from './catalog.ts';
import { hasExpired } from './expiry.ts';
import { type Order, renew } from './issue.ts';
import type { Member } from './member.ts';
import { noteOwed, readOwed } from './owed.ts';
import { restartKubelet, takeUp } from './take-up.ts';

export interface Job {
  readonly member: Member;
  readonly orders: readonly Order[];
}

interface Options {
  readonly pki: string;
  /** How long each wait may take. */
  readonly seconds: number;
  progress(message: string): void;
}

interface Turn extends Job {
  readonly owed: readonly Component[];
  /** Something here is down, or may be after a run that died. */
  readonly isUrgent: boolean;
}

const WORKERS_AT_ONCE = 10;

/**
 * Renews on one control plane or etcd host at a time, then on the workers, up to the first that is not healthy after it.
 * Says whether there was anything to do.
 */
export async function roll(jobs: readonly Job[], { pki, seconds, progress }: Options): Promise<boolean> {
  const turns = (await Promise.all(jobs.map(turnOf))).filter(({ orders, owed }) => orders.length + owed.length > 0);

  const replace = async ({ member, orders, owed }: Turn) => {
    progress(`new certificates on ${member.host}`);
    await noteOwed(member.machine, owed);
    for (const order of orders) await renew(order);
    if (owed.includes('kubelet')) await restartKubelet(member.machine);
  };
  const finish = async (turn: Turn) => {
    const { member, owed, isUrgent } = turn;
    if (!isUrgent) await replace(turn);
    progress(`${member.host} to take up its certificates`);
    await takeUp(member, owed, pki, seconds).catch((error) => explain(member, error));
    await noteOwed(member.machine, []);
  };

  // No host can become healthy while most of etcd has expired certificates, so all that is down is mended first.
  for (const turn of turns) if (turn.isUrgent) await replace(turn);
  for (const turn of turns) if (turn.member.isTrusted) await finish(turn);
  const workers = turns.filter(({ member }) => !member.isTrusted);
  for (let size = 1; workers.length > 0; size = WORKERS_AT_ONCE) {
    const ends = await Promise.allSettled(workers.splice(0, size).map(finish));
    for (const end of ends) if (end.status === 'rejected') throw end.reason;
  }
  return turns.length > 0;
}

async function turnOf({ member, orders }: Job): Promise<Turn> {
  const earlier = await readOwed(member.machine);
  const due = orders.map(({ certificate }) => certificate);
  const isDown = due.some((certificate) => certificate.usedBy && hasExpired(certificate));
  const needed = [...earlier, ...due.map(({ usedBy }) => usedBy), isDown && member.node && 'kubelet'];
  const owed = COMPONENTS.filter((component) => needed.includes(component));
  return { member, orders, owed, isUrgent: isDown || earlier.length > 0 };
}

async function explain({ host, machine, node }: Member, error: unknown): Promise<never> {
  if (!(error instanceof CommandError)) throw error;
  throw new ModuleError(`${host} is not healthy with its new certificates. ${error.output.stderr.trim()}`, {
    log: node && (await kubeletLog(machine)),
    mend: 'Mend the cause and run again: the run goes on with this host.',
  });
}
