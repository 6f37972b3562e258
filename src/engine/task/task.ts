import { Unknown } from '../../base/unknown.ts';
import { toBoolean } from '../../modules/types.ts';
import type { Task } from '../../playbook/tree.ts';
import { isDataDict } from '../../template/data.ts';
import { LazyDict } from '../../template/lazy-dict.ts';
import { resolve } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import { type Dict, isDict } from '../../template/value.ts';
import { Forks } from '../hosts/forks.ts';
import type { HostState } from '../hosts/host-state.ts';
import type { Flow } from '../play/frame.ts';
import { type Execution, failure, hasFailed, registered, statusOf, withVerdict } from './execution.ts';
import { repeat } from './loop.ts';
import { notifyHandlers, oweHandlers } from './notify.ts';
import { retrying } from './retry.ts';
import type { Turn } from './turn.ts';

export async function runTask(task: Task, turn: Turn): Promise<Flow> {
  const { batch, frame, host } = turn;
  let rules: ReturnType<typeof rulesOf>;
  try {
    rules = rulesOf(task, turn);
  } catch (error) {
    return turn.take(async () => failure(error));
  }
  const { isOnce, isFatal, throttle } = rules;
  const work = (sharers: readonly HostState[]) => turn.take(() => execute(task, turn, sharers));

  let flow: Flow;
  if (isOnce) {
    const first = batch.share('run_once', frame.position, () => work(batch.hosts.filter(({ lost }) => !lost)));
    flow = (await first) === 'go on' ? 'go on' : turn.walk.fail(frame.canRescue);
  } else if (throttle > 0) {
    flow = await batch.share('throttle', frame.position, () => new Forks(throttle)).use(host.name, () => work([host]));
  } else {
    flow = await work([host]);
  }
  return isFatal ? failTogether(turn, flow) : flow;
}

function rulesOf({ module }: Task, turn: Turn) {
  const settings = turn.settings();
  return {
    isOnce: module.runsOnce === true || settings.flag('run_once') === true,
    isFatal: settings.flag('any_errors_fatal') ?? turn.run.project.config.anyErrorsFatal,
    throttle: settings.number('throttle'),
  };
}

/** any_errors_fatal: every host finishes the task, and then all fail if one did. */
async function failTogether({ batch, frame, host, walk }: Turn, flow: Flow): Promise<Flow> {
  const verdict = batch.share('fatal', frame.position, () => ({ hasFailed: false }));
  verdict.hasFailed ||= flow !== 'go on';
  await batch.lockstep.arrive(host.name, [...frame.position, -1]);
  if (!verdict.hasFailed) return flow;
  batch.isAborted ||= !frame.canRescue;
  return flow === 'leave' ? flow : walk.fail(frame.canRescue);
}

/** @param sharers The hosts that get its facts and its registered result. */
async function execute(task: Task, turn: Turn, sharers: readonly HostState[]): Promise<Execution> {
  const register = (execution: Execution) => {
    if (task.register) for (const host of sharers) host.assign(new Map([[task.register, registered(execution)]]));
  };
  const keep = (once: Execution, variables: Dict) => {
    if (statusOf(once) === 'skipped') return;
    // The next item sees this one's result.
    register(once);
    if (hasFailed(once) || !once.result.has('ansible_facts')) return;
    const scope = turn.scope().with(variables);
    const keeper = once.delegate && turn.settings(scope).flag('delegate_facts') && turn.run.host(once.delegate);
    keepFacts(task, once, keeper ? [keeper] : sharers, scope);
  };
  const execution = await repeat(turn, task.loop, (item) => retrying(task, turn, item), keep).catch((error) => {
    if (turn.run.signal.aborted) oweHandlers(turn);
    throw error;
  });
  const settled = task.module.onlyReads && task.changedWhen.length === 0 ? unchanged(execution) : execution;
  doubtFacts(task, settled, sharers);
  register(settled);
  notifyHandlers(turn, settled);
  return settled;
}

function keepFacts({ module, args }: Task, { result }: Execution, hosts: readonly HostState[], scope: Scope): void {
  const facts = result.get('ansible_facts');
  if (!isDict(facts)) return;
  const isCacheable = args.some(
    (layer) => isDataDict(layer) && toBoolean(resolve(layer.get('cacheable') ?? false, scope)),
  );
  for (const host of hosts) {
    if (module.factsAre === 'assigned') host.assign(facts);
    if (module.factsAre === undefined || isCacheable) host.learn(facts);
  }
}

/**
 * In a plan, what a task would have set is unknown if its result is: the variables of a `set_fact`, or all that is in
 * the facts that another module gives.
 */
function doubtFacts({ module, args }: Task, execution: Execution, hosts: readonly HostState[]): void {
  const waitsFor = [execution, ...(execution.items ?? [])].find((part) => part.unknown)?.unknown?.waitsFor;
  if (waitsFor === undefined) return;
  const refuse = () => {
    throw new Unknown(waitsFor);
  };
  const isUnread = (execution.items ?? [execution]).some(
    ({ unknown, result }) => unknown && !result.has('ansible_facts'),
  );
  if (module.factsAre === 'included' && isUnread) for (const host of hosts) host.includedAfter = waitsFor;
  for (const written of args.filter(isDataDict)) {
    const variables = module.factsAre === 'assigned' ? [...written.keys()] : [];
    const facts = module.givesFacts?.(written) ?? [];
    for (const host of hosts) {
      for (const name of variables) host.unknown.set(String(name), waitsFor);
      for (const name of facts) host.facts.set(name, new LazyDict(refuse, refuse));
    }
  }
}

/** Whatever else a plan cannot know of a task that only reads, it changes nothing. */
function unchanged(execution: Execution): Execution {
  const known = execution.unknown ? withVerdict(execution, 'changed', false) : execution;
  return execution.items ? { ...known, items: execution.items.map(unchanged) } : known;
}
