import { setTimeout as sleep } from 'node:timers/promises';
import { SlipwayError } from '../../base/errors.ts';
import type { Task } from '../../playbook/tree.ts';
import type { LayeredScope } from '../../template/layered-scope.ts';
import { resolve } from '../../template/render.ts';
import { type Dict, isDict } from '../../template/value.ts';
import { Forks } from '../hosts/forks.ts';
import type { HostState } from '../hosts/host-state.ts';
import type { Flow } from '../play/frame.ts';
import { attempt } from './attempt.ts';
import { allHold, type Execution, failure, hasFailed, statusOf } from './execution.ts';
import { repeat } from './loop.ts';
import { notifyHandlers } from './notify.ts';
import { asNumber } from './settings.ts';
import type { Turn } from './turn.ts';

export async function runTask(task: Task, turn: Turn): Promise<Flow> {
  const { batch, frame, host } = turn;
  let rules: ReturnType<typeof rulesOf>;
  try {
    rules = rulesOf(turn);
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

function rulesOf(turn: Turn) {
  const settings = turn.settings();
  return {
    isOnce: settings.flag('run_once') === true,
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
  const register = ({ result }: Execution) => {
    if (task.register) for (const host of sharers) host.assigned.set(task.register, result);
  };
  const execution = await repeat(turn, task.loop, async (scope, variables) => {
    const once = await retrying(task, turn, scope, variables);
    // The next item sees this one's result.
    register(once);
    if (hasFailed(once)) return once;
    keepFacts(
      task,
      once,
      once.delegate && turn.settings(scope).flag('delegate_facts') ? [turn.run.host(once.delegate)] : sharers,
    );
    return once;
  });
  register(execution);
  if (statusOf(execution) === 'changed') notifyHandlers(turn, execution);
  return execution;
}

async function retrying(task: Task, turn: Turn, scope: LayeredScope, variables: Dict): Promise<Execution> {
  const { retry } = task;
  const seeing = (result: Dict) =>
    turn.scope().with(task.register ? new Map([...variables, [task.register, result]]) : variables);
  const once = async (within: LayeredScope) => {
    const execution = await turn.run.forks.use(turn.host.name, () => attempt(task, turn, within, variables));
    return judged(task, execution, seeing);
  };
  if (!retry) return once(scope);

  const retries = Math.max(0, asNumber('retries', resolve(retry.retries, scope)));
  const delay = asNumber('delay', resolve(retry.delay, scope));
  for (let attempts = 1, within = scope; ; attempts++) {
    const execution = await once(within);
    if (statusOf(execution) === 'unreachable') return execution;
    const result = execution.result.set('attempts', attempts);
    within = seeing(result);
    if (retry.until.length > 0 ? allHold(retry.until, within) : !hasFailed(execution)) return execution;
    if (attempts > retries) {
      result.set('attempts', Math.max(1, retries)).set('failed', true);
      const error = new SlipwayError(`The condition in \`until\` did not hold after ${attempts} tries`, {
        origin: retry.until[0]?.origin,
      });
      return { ...execution, error: execution.error ?? error };
    }
    turn.run.emit({ type: 'task-retry', ...turn.subject, retriesLeft: retries - attempts + 1 });
    await sleep(delay * 1000, undefined, { signal: turn.run.signal });
  }
}

/** Lets changed_when and failed_when overrule the module. */
function judged(
  { changedWhen, failedWhen }: Task,
  execution: Execution,
  seeing: (result: Dict) => LayeredScope,
): Execution {
  const { result } = execution;
  if (['unreachable', 'skipped'].includes(statusOf(execution))) return execution;
  try {
    if (changedWhen.length > 0) result.set('changed', allHold(changedWhen, seeing(result)));
    if (failedWhen.length === 0) return execution;
    const isFailed = allHold(failedWhen, seeing(result));
    result.set('failed', isFailed).set('failed_when_result', isFailed);
    const error = new SlipwayError('The condition in `failed_when` holds', { origin: failedWhen[0]?.origin });
    return { ...execution, error: isFailed ? (execution.error ?? error) : undefined };
  } catch (error) {
    // A module that failed leaves out fields that the condition reads, and its own fault says more.
    return { ...execution, result: result.set('failed', true), error: execution.error ?? failure(error).error };
  }
}

function keepFacts({ module }: Task, { result }: Execution, hosts: readonly HostState[]): void {
  const facts = result.get('ansible_facts');
  if (!isDict(facts)) return;
  for (const host of hosts) {
    if (module.setsVariables) host.assign(facts);
    else host.learn(facts);
  }
}
