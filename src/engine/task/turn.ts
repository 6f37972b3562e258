import { SlipwayError } from '../../base/errors.ts';
import { Unknown } from '../../base/unknown.ts';
import { actionOf, type Leaf } from '../../playbook/tree.ts';
import type { LayeredScope } from '../../template/layered-scope.ts';
import type { Dict } from '../../template/value.ts';
import type { PlayInfo, TaskEnd, TaskInfo } from '../events.ts';
import type { HostState } from '../hosts/host-state.ts';
import type { Batch } from '../play/batch.ts';
import type { Flow, Frame } from '../play/frame.ts';
import type { HostWalk } from '../play/host-walk.ts';
import type { RunState } from '../run-state.ts';
import { type Execution, failure, hasFailed, statusOf } from './execution.ts';
import { failedTask } from './failed-task.ts';
import { loopVariablesIn } from './loop-items.ts';
import { outcomeOf } from './outcome.ts';
import { displayText, Settings } from './settings.ts';

/** One host's turn at one step: its variables, what it reports, and how it counts. */
export class Turn {
  readonly run: RunState;
  readonly batch: Batch;
  readonly host: HostState;
  /** The fields that every event about this turn has. */
  readonly subject: { readonly play: PlayInfo; readonly task: TaskInfo; readonly host: string };
  private readonly started = performance.now();

  constructor(
    readonly walk: HostWalk,
    readonly leaf: Leaf,
    readonly frame: Frame,
  ) {
    this.batch = walk.batch;
    this.run = walk.batch.run;
    this.host = walk.host;
    const task = this.batch.share('info', frame.position, () => this.describe());
    this.subject = { play: this.batch.info, task, host: this.host.name };
  }

  /** A fresh view, in which what was set a moment ago shows. */
  scope(): LayeredScope {
    return this.run.variables.ofStep(this.host, this.batch, this.leaf.context, this.frame.loopVariables);
  }

  /** Where a delegate's connection variables come from. */
  scopeOfDelegate(name: string): LayeredScope {
    return this.run.variables.ofStep(this.run.host(name), this.batch, this.leaf.context, this.frame.loopVariables);
  }

  settings(scope = this.scope()): Settings {
    return new Settings(this.leaf.context, scope);
  }

  /** Announces the step, does it, and reports and counts what came of it. */
  async take(work: () => Promise<Execution>): Promise<Flow> {
    this.run.emit({ type: 'task-start', ...this.subject });
    let execution: Execution;
    let recovery: TaskEnd['recovery'];
    try {
      execution = await work();
      recovery = this.recoveryFrom(execution);
    } catch (error) {
      execution = failure(error);
      recovery = this.frame.canRescue && hasFailed(execution) ? 'rescued' : undefined;
    }
    const showsResult = this.leaf.kind === 'task' && this.leaf.module.showsResult === true;
    const isHidden = execution.isHidden ?? (hasFailed(execution) && this.hidesFaults());
    const outcome = outcomeOf({ ...execution, isHidden }, showsResult, this.run.secrets);
    this.run.emit(
      Object.assign(outcome, {
        type: 'task-end' as const,
        ...this.subject,

        recovery,
        notifiedBy: this.frame.notifiedBy,
        milliseconds: performance.now() - this.started,
      }),
    );
    return this.count(execution, recovery);
  }

  /** Whether `no_log` applies to a fault outside the step's items, as in its loop. One that needs an item does. */
  private hidesFaults(): boolean {
    if (this.leaf.context.settings.no_log === undefined) return false;
    try {
      return this.settings().flag('no_log') === true;
    } catch (error) {
      if (error instanceof SlipwayError || error instanceof Unknown) return true;
      throw error;
    }
  }

  private recoveryFrom(execution: Execution): TaskEnd['recovery'] {
    const status = statusOf(execution);
    if (status === 'unreachable') return this.ignores('ignore_unreachable', execution) ? 'ignored' : undefined;
    if (status !== 'failed') return undefined;
    if (this.ignores('ignore_errors', execution)) return 'ignored';
    return this.frame.canRescue ? 'rescued' : undefined;
  }

  /** An item's result holds its loop variables, which the keyword may use. */
  private ignores(keyword: 'ignore_errors' | 'ignore_unreachable', { items }: Execution): boolean {
    const scopes = items?.filter(hasFailed).map(({ result }) => this.scope().with(loopVariablesIn(result)));
    return (scopes ?? [this.scope()]).every((scope) => this.settings(scope).flag(keyword));
  }

  private count(execution: Execution, recovery: TaskEnd['recovery']): Flow {
    const status = statusOf(execution);
    const { tally } = this.host;
    if (status !== 'skipped') this.walk.stepsRun++;
    if (status === 'ok' || status === 'changed' || recovery === 'ignored') {
      tally.ok += this.okCount(execution);
      if (execution.result.get('changed') === true) tally.changed++;
      if (recovery) tally.ignored++;
      return 'go on';
    }
    // As in Ansible's check, what cannot be known counts as skipped.
    if (status === 'skipped' || status === 'unknown') {
      tally.skipped++;
      return 'go on';
    }
    tally[recovery ?? status]++;
    if (status === 'failed') return this.failWith(execution.result);
    this.batch.lose(this.host, 'unreachable');
    return 'leave';
  }

  /** Ansible counts each file that is included, and no role. */
  private okCount({ items }: Execution): number {
    if (this.leaf.kind === 'task') return 1;
    if (actionOf(this.leaf) !== 'include_tasks') return 0;
    return items?.filter((item) => statusOf(item) === 'ok').length ?? 1;
  }

  private failWith(result: Dict): Flow {
    if (this.frame.canRescue) {
      this.host.assigned.set('ansible_failed_task', failedTask(this.leaf, this.scope()));
      this.host.assigned.set('ansible_failed_result', result);
    }
    return this.walk.fail(this.frame.canRescue);
  }

  private describe(): TaskInfo {
    const { name, origin, context } = this.leaf;
    const module = actionOf(this.leaf);
    const own = name === undefined ? module : this.run.secrets.maskText(displayText(name, this.scope()));
    const role = context.roles.at(-1)?.name;
    const id = [this.batch.info.index, ...this.frame.position].join('.');
    return {
      id,
      name: role ? `${role} : ${own}` : own,
      module,
      origin,
      isHandler: this.frame.notifiedBy !== undefined,
    };
  }
}
