import type { Plan, PlannedTask } from '../../engine/plan/plan.ts';
import { isChange } from '../../engine/plan/totals.ts';
import { knownAfterApply } from '../effects/effect-lines.ts';
import { cutSeries, type Row } from '../effects/rows.ts';
import { hostNameLines } from '../live/host-names.ts';
import { safeLine } from '../text.ts';
import { count } from '../units.ts';
import { type Sample, samplesOf } from './samples.ts';

// What a plan shows and in which order, for the terminal and for Markdown alike. All its text is safe to print.

export interface TaskOutline {
  readonly name: string;
  readonly hosts: string;
  /** It runs, but is said to change nothing. */
  readonly isQuiet: boolean;
  /** Why a handler runs. */
  readonly cause?: string;
  readonly rows: readonly Row[];
  readonly doubts: readonly string[];
}

export interface PlayOutline {
  readonly name: string;
  readonly tasks: TaskOutline[];
}

export function outlineOf(plan: Plan, isWhole: boolean): PlayOutline[] {
  const plays: PlayOutline[] = [];
  for (const task of plan.status === 'unchanged' && !isWhole ? [] : plan.tasks) {
    const name = safeLine(task.play);
    if (plays.at(-1)?.name !== name) plays.push({ name, tasks: [] });
    plays.at(-1)?.tasks.push(taskOutline(task, isWhole));
  }
  return plays;
}

function taskOutline(task: PlannedTask, isWhole: boolean): TaskOutline {
  const { name, changed, unknown, changes, notifiedBy } = task;
  const own = [...changed, ...unknown.flatMap(({ hosts }) => hosts)];
  const all = new Set(own.length ? own : changes.flatMap(({ hosts }) => hosts));
  const isAll = (hosts: readonly string[]) => hosts.length === all.size && hosts.every((host) => all.has(host));
  const where = (hosts: readonly string[]) => (isAll(hosts) ? [] : [`on ${hostsLabel(hosts, isWhole)}`]);
  const doubted = new Set(unknown.map(({ waitsFor }) => waitsFor));
  const rowOf = ({ change, hosts, differing }: Sample): Row => ({
    effect: change,
    notes: [
      ...(change.waitsFor && !doubted.has(change.waitsFor) ? [`waits for '${safeLine(change.waitsFor)}'`] : []),
      ...where(hosts),
      ...(differing ? [`as on ${safeLine(differing.shown)}, ${othersDiffer(differing.others)}`] : []),
    ],
  });
  return {
    name: safeLine(name),
    hosts: hostsLabel([...all], isWhole),
    isQuiet: !isChange(task),
    cause: notifiedBy?.length ? `notified by ${notifiedBy.map((each) => `'${safeLine(each)}'`).join(', ')}` : undefined,
    rows: isWhole
      ? changes.map((change) => rowOf({ change, hosts: change.hosts }))
      : cutSeries(samplesOf(changes).map(rowOf)),
    doubts: unknown.map(({ waitsFor, hosts }) => [knownAfterApply(waitsFor), ...where(hosts)].join('; ')),
  };
}

function othersDiffer(others: number): string {
  return `${count(others, 'other host')} ${others === 1 ? 'differs' : 'differ'}`;
}

/** Names and ranges, as many as fit on a line. */
export function hostsLabel(hosts: readonly string[], isWhole: boolean): string {
  const lines = hostNameLines(hosts.map(safeLine));
  return isWhole || lines.length <= 1 ? lines.join(' ') : `${lines[0]} … (${hosts.length} hosts)`;
}
