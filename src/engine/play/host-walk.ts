import { actionOf, type Block, type Include, type Leaf, type RoleRun, type Step } from '../../playbook/tree.ts';
import type { HostState } from '../hosts/host-state.ts';
import { runInclude } from '../task/include.ts';
import { runMeta } from '../task/meta.ts';
import { namesOf } from '../task/notify.ts';
import { runTask } from '../task/task.ts';
import { Turn } from '../task/turn.ts';
import type { Batch } from './batch.ts';
import { type Flow, type Frame, inside } from './frame.ts';
import { PlayLock } from './play-lock.ts';
import { isSelected } from './tags.ts';

/** Handlers that notify earlier ones start another round; this many rounds mean a circle. */
const MOST_HANDLER_ROUNDS = 100;

/** One host's way through one play. */
export class HostWalk {
  readonly notified = new Map<Leaf, Pick<Frame, 'notifiedBy' | 'dependsOn'>>();
  /** It has failed past rescue, and only `always` sections are left. */
  isFailing = false;
  /** How many steps were not skipped. */
  stepsRun = 0;
  readonly lock: PlayLock | undefined;
  private handling: Leaf | undefined;
  private readonly rolesRun = new Set<string>();

  constructor(
    readonly batch: Batch,
    readonly host: HostState,
  ) {
    const { play, run } = batch;
    this.lock = play.lock === undefined || run.planner ? undefined : new PlayLock(play.lock, this);
  }

  walkPlay(): Promise<void> {
    return this.sections().finally(() => {
      this.lock?.release();
      this.noteOwedHandlers();
    });
  }

  /** A play that ends a host itself means to drop them. */
  private noteOwedHandlers(): void {
    const { run } = this.batch;
    if (run.planner || !(run.signal.aborted || this.host.lost)) return;
    for (const handler of new Set([...(this.handling ? [this.handling] : []), ...this.notified.keys()])) {
      const [name = actionOf(handler)] = namesOf(handler, { run, host: this.host, batch: this.batch });
      run.owedHandlers.add(handler, name, this.host.name);
    }
  }

  private async sections(): Promise<void> {
    const { play, rules, run } = this.batch;
    const top: Frame = { position: [], canRescue: false, loopVariables: new Map() };
    const hasFacts = run.project.config.gathering === 'smart' && this.host.facts.has('module_setup');
    const sections = [rules.gathers && !hasFacts ? [play.gather] : [], ...play.sections];
    for (const [index, section] of sections.entries()) {
      let flow = await this.steps(section, inside(top, index, 0));
      if (flow === 'go on') flow = await this.flushHandlers(inside(top, index, 1));
      if (flow === 'failed') {
        if (rules.forceHandlers) await this.flushHandlers(inside(top, index, 2));
        this.batch.lose(this.host, 'failed');
      }
      if (flow !== 'go on') return;
    }
  }

  /** Runs the notified handlers, in the order in which they were defined. */
  async flushHandlers(frame: Frame): Promise<Flow> {
    for (let round = 0; this.notified.size > 0 && round < MOST_HANDLER_ROUNDS; round++) {
      for (const [index, handler] of this.batch.handlers.entries()) {
        const notice = this.notified.get(handler);
        if (!this.notified.delete(handler)) continue;
        this.handling = handler;
        const flow = await this.leaf(handler, { ...inside(frame, round, index), ...notice });
        // One that failed has said so itself.
        if (flow !== 'leave') this.handling = undefined;
        if (flow !== 'go on') return flow;
      }
    }
    if (this.notified.size > 0) this.batch.run.warn('Handlers keep notifying each other, so they were stopped.');
    return 'go on';
  }

  private async steps(steps: readonly Step[], frame: Frame): Promise<Flow> {
    for (const [index, step] of steps.entries()) {
      const flow = await this.step(step, inside(frame, index));
      if (flow !== 'go on') return flow;
    }
    return 'go on';
  }

  private step(step: Step, frame: Frame): Promise<Flow> {
    if (step.kind === 'block') return this.block(step, frame);
    return step.kind === 'role' ? this.role(step, frame) : this.leaf(step, frame);
  }

  private async block({ steps, rescue, always }: Block, frame: Frame): Promise<Flow> {
    let flow = await this.steps(steps, { ...inside(frame, 0), canRescue: frame.canRescue || rescue.length > 0 });
    if (flow === 'failed' && rescue.length > 0 && !this.isFailing) flow = await this.steps(rescue, inside(frame, 1));
    if (flow === 'leave') return flow;
    const last = await this.steps(always, inside(frame, 2));
    return last === 'go on' ? flow : last;
  }

  private async role({ identity, steps }: RoleRun, frame: Frame): Promise<Flow> {
    if (identity !== undefined && this.rolesRun.has(identity)) return 'go on';
    const before = this.stepsRun;
    const flow = await this.steps(steps, frame);
    if (identity !== undefined && this.stepsRun > before) this.rolesRun.add(identity);
    return flow === 'end role' ? 'go on' : flow;
  }

  private async leaf(leaf: Leaf, frame: Frame): Promise<Flow> {
    const { run, lockstep } = this.batch;
    if (!frame.notifiedBy && !isSelected(leaf.context.tags, run.project.config)) return 'go on';
    await lockstep.arrive(this.host.name, frame.position);
    // The host may have been lost in a play that runs beside this one.
    if (run.signal.aborted || this.host.lost || this.batch.ending) return 'leave';
    if (this.batch.isAborted && !this.isFailing) return this.fail(false);
    if (this.lock && (await this.lock.ensure()) === 'leave') return 'leave';

    const turn = new Turn(this, leaf, frame);
    if (leaf.kind === 'include') return this.include(leaf, turn);
    const work = () => (leaf.kind === 'meta' ? runMeta(leaf, turn) : runTask(leaf, turn));
    return this.lock && endsConnection(leaf) ? this.lock.across(work) : work();
  }

  private async include(include: Include, turn: Turn): Promise<Flow> {
    const { flow, included } = await runInclude(include, turn);
    if (flow !== 'go on') return flow;
    for (const { steps, frame } of included) {
      const inner = await this.steps(steps, frame);
      if (inner !== 'go on') return inner;
    }
    return 'go on';
  }

  fail(canRescue: boolean): Flow {
    this.isFailing ||= !canRescue;
    return 'failed';
  }
}

function endsConnection(leaf: Exclude<Leaf, Include>): boolean {
  return leaf.kind === 'meta' ? leaf.action === 'reset_connection' : leaf.module.endsConnection === true;
}
