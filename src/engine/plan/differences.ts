import type { Effect } from '../../host/effect.ts';
import type { Plan } from './plan.ts';
import { portableJson } from './portable.ts';

/** One thing that a plan says of a host: that it takes part, or what a task comes to there. */
export type Step = Effect | { kind: 'host' } | { kind: 'changed' } | { kind: 'unknown'; waitsFor: string };

interface Statement {
  readonly task?: string;
  readonly step: Step;
  readonly hosts: readonly string[];
}

export interface Difference extends Statement {
  /** The plan that has it. */
  readonly only: 'approved' | 'fresh';
}

export interface PlanInFolder {
  readonly plan: Pick<Plan, 'hosts' | 'tasks'>;
  readonly folder: string;
}

/** What one plan has and the other lacks. Where a task is written, and the order of hosts, make no difference. */
export function differencesBetween(approved: PlanInFolder, fresh: PlanInFolder): Difference[] {
  const all = [...lacking(approved, fresh, 'approved'), ...lacking(fresh, approved, 'fresh')];
  // That a task reports a change is no news where what it does differs too.
  const told = new Set(all.filter(({ step }) => step.kind !== 'changed').map(({ task }) => task));
  const tasks = [...new Set(all.map(({ task }) => task))];
  return all
    .filter(({ task, step }) => step.kind !== 'changed' || !told.has(task))
    .sort((one, other) => tasks.indexOf(one.task) - tasks.indexOf(other.task));
}

function lacking(from: PlanInFolder, other: PlanInFolder, only: Difference['only']): Difference[] {
  const keyOf = ({ task, step }: Statement, folder: string) =>
    portableJson(
      [
        task,
        Object.entries(step)
          .filter(([, value]) => value !== undefined)
          .sort(),
      ],
      folder,
    );
  // Tasks may share a name, so each of the other plan's hosts answers for one statement only.
  const unmatched = new Map<string, string[]>();
  for (const statement of statementsOf(other.plan)) {
    const key = keyOf(statement, other.folder);
    unmatched.set(key, [...(unmatched.get(key) ?? []), ...statement.hosts]);
  }
  return statementsOf(from.plan).flatMap((statement) => {
    const theirs = unmatched.get(keyOf(statement, from.folder)) ?? [];
    const hosts = statement.hosts.filter((host) => !take(theirs, host));
    return hosts.length ? [{ ...statement, hosts, only }] : [];
  });
}

function take(hosts: string[], host: string): boolean {
  const index = hosts.indexOf(host);
  if (index >= 0) hosts.splice(index, 1);
  return index >= 0;
}

function statementsOf({ hosts, tasks }: PlanInFolder['plan']): Statement[] {
  return [
    { step: { kind: 'host' }, hosts },
    ...tasks.flatMap(({ name: task, changed, unknown, changes }): Statement[] => [
      { task, step: { kind: 'changed' }, hosts: changed },
      ...unknown.map(({ waitsFor, hosts }): Statement => ({ task, step: { kind: 'unknown', waitsFor }, hosts })),
      ...changes.map(({ hosts, waitsFor: _, ...step }) => ({ task, step, hosts })),
    ]),
  ];
}
