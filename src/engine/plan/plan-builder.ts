import { relative } from 'node:path';
import type { Origin } from '../../base/errors.ts';
import { packagePath } from '../../base/paths.ts';
import type { Effect } from '../../host/effect.ts';
import type { Outcome, RunEvent, TaskEnd } from '../events.ts';
import { Grouped } from './grouped.ts';
import { withWholeNewFiles } from './new-files.ts';
import { PLAN_VERSION, type Plan, type PlannedFailure, type PlannedTask } from './plan.ts';
import { isChange, totalsOf } from './totals.ts';

interface TaskRecord {
  readonly first: TaskEnd;
  readonly changed: Set<string>;
  readonly notifiedBy: Set<string>;
  readonly unknown: Grouped<{ waitsFor: string }>;
  readonly changes: Grouped<Effect & { waitsFor?: string }>;
}

/** Makes a plan of a run's events. */
export class PlanBuilder {
  private readonly hosts = new Map<string, number>();
  private readonly tasks = new Map<string, TaskRecord>();
  private readonly failures = new Grouped<Omit<PlannedFailure, 'hosts'>>();
  private readonly warnings = new Set<string>();

  constructor(private readonly cwd: string) {}

  hear(event: RunEvent): void {
    if (event.type === 'play-start')
      for (const host of event.hosts) if (!this.hosts.has(host)) this.hosts.set(host, this.hosts.size);
    if (event.type === 'warning') this.warnings.add(event.message);
    if (event.type === 'task-end') this.record(event);
  }

  build(): Plan {
    const place = (host: string) => this.hosts.get(host) ?? this.hosts.size;
    const inOrder = (hosts: Iterable<string>) =>
      [...hosts].sort((one, other) => place(one) - place(other) || (one < other ? -1 : 1));
    const tasks = [...this.tasks.values()].map(
      ({ first: { play, task }, changed, notifiedBy, unknown, changes }): PlannedTask => ({
        play: play.name,
        name: task.name,
        module: task.module,
        ...this.placeOf(task.origin),
        notifiedBy: task.isHandler ? [...notifiedBy].sort() : undefined,
        changed: inOrder(changed),
        unknown: unknown.list(inOrder),
        changes: changes.list(inOrder),
      }),
    );
    const failures = this.failures.list(inOrder);
    const status = failures.length > 0 ? 'failed' : tasks.some(isChange) ? 'changes' : 'unchanged';
    const [hosts, warnings] = [[...this.hosts.keys()], [...this.warnings].sort()];
    return {
      format: 'slipway-plan',
      version: PLAN_VERSION,
      status,
      hosts,
      tasks,
      failures,
      warnings,
      totals: totalsOf(tasks),
    };
  }

  private record(end: TaskEnd): void {
    const parts: readonly Outcome[] = end.items?.length ? end.items : [end];
    for (const { failure } of end.recovery ? [] : parts) {
      if (!failure) continue;
      const { origin = end.task.origin, ...rest } = failure;
      this.failures.add({ task: end.task.name, ...this.placeOf(origin), ...rest }, end.host);
    }
    const doubtful = parts.filter(({ status }) => status === 'unknown');
    const effects = parts.flatMap(({ effects = [], status, waitsFor, failure }) =>
      (failure ? [] : effects).map((effect) => ({
        ...effect,
        waitsFor: status === 'unknown' || ('content' in effect && effect.content === 'unknown') ? waitsFor : undefined,
      })),
    );
    if (end.status !== 'changed' && doubtful.length === 0 && effects.length === 0) return;

    const record = this.tasks.get(end.task.id) ?? {
      first: end,
      changed: new Set(),
      notifiedBy: new Set(),
      unknown: new Grouped(),
      changes: new Grouped(),
    };
    this.tasks.set(end.task.id, record);
    if (end.status === 'changed') record.changed.add(end.host);
    else if (doubtful[0]?.waitsFor) record.unknown.add({ waitsFor: doubtful[0].waitsFor }, end.host);
    for (const name of end.notifiedBy ?? []) record.notifiedBy.add(name);
    for (const [rank, { host, ...effect }] of withWholeNewFiles(inStableOrder(effects)).entries())
      record.changes.add(effect, host, rank);
  }

  private placeOf({ file, line }: Origin): { file: string; line?: number } {
    const isShipped = ['roles', 'playbooks'].some((folder) => file.startsWith(`${packagePath(folder)}/`));
    return { file: relative(isShipped ? packagePath() : this.cwd, file), line };
  }
}

/** A module may fetch and place files side by side, so those are sorted; its other steps come after them, in their own order. */
function inStableOrder<Change extends Effect>(effects: readonly Change[]): Change[] {
  const keyOf = (effect: Change) =>
    effect.kind === 'download' ? `0${effect.url}` : effect.kind === 'file' ? `1${effect.path}` : '2';
  return effects.toSorted((one, other) => (keyOf(one) < keyOf(other) ? -1 : Number(keyOf(one) > keyOf(other))));
}
