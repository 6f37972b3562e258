import { setTimeout as sleep } from 'node:timers/promises';
import { SlipwayError } from '../../base/errors.ts';
import { Unknown } from '../../base/unknown.ts';
import type { Task } from '../../playbook/tree.ts';
import type { LayeredScope } from '../../template/layered-scope.ts';
import { resolve } from '../../template/render.ts';
import { attempt } from './attempt.ts';
import { allHold } from './conditions.ts';
import { type Execution, failure, hasFailed, inDoubt, registered, statusOf, withVerdict } from './execution.ts';
import type { Item } from './loop.ts';
import { asNumber } from './settings.ts';
import type { Turn } from './turn.ts';

type Seeing = (execution: Execution) => LayeredScope;

/** Tries a task until its `until` holds, or once. */
export async function retrying(task: Task, turn: Turn, item: Item): Promise<Execution> {
  const { retry, register } = task;
  const { run } = turn;
  const seeing: Seeing = (execution) =>
    turn.scope().with(register ? new Map([...item.variables, [register, registered(execution)]]) : item.variables);
  const once = async (scope: LayeredScope) => {
    const execution = await run.forks.use(turn.host.name, () => attempt(task, turn, { ...item, scope }));
    return conditional(judged(task, execution, seeing), item.dependsOn);
  };
  if (!retry) return once(item.scope);

  const retries = Math.max(0, asNumber('retries', resolve(retry.retries, item.scope)));
  const delay = asNumber('delay', resolve(retry.delay, item.scope));
  for (let attempts = 1, scope = item.scope; ; attempts++) {
    const execution = await once(scope);
    if (execution.unknown || ['unreachable', 'skipped'].includes(statusOf(execution))) return execution;
    execution.result.set('attempts', attempts);
    scope = seeing(execution);
    try {
      if (retry.until.length > 0 ? allHold(retry.until, scope) : !hasFailed(execution)) return execution;
    } catch (error) {
      if (!(error instanceof Unknown)) throw error;
      return inDoubt(withoutResult(execution), error.waitsFor);
    }
    if (run.planner) return inDoubt(withoutResult(execution), run.planner.lastChange);
    if (attempts > retries) {
      execution.result.set('attempts', Math.max(1, retries)).set('failed', true);
      const error = new SlipwayError(`The condition in \`until\` did not hold after ${attempts} tries`, {
        origin: retry.until[0]?.origin,
      });
      return { ...execution, error: execution.error ?? error };
    }
    run.emit({ type: 'task-retry', ...turn.subject, retriesLeft: retries - attempts + 1 });
    await sleep(delay * 1000, undefined, { signal: run.signal });
  }
}

/** Lets changed_when and failed_when overrule the module. */
function judged({ changedWhen, failedWhen }: Task, given: Execution, seeing: Seeing): Execution {
  if (['unreachable', 'skipped'].includes(statusOf(given))) return given;
  let execution = given;
  const judge = (verdict: 'changed' | 'failed', conditions: Task['changedWhen']) => {
    try {
      if (conditions.length > 0) execution = withVerdict(execution, verdict, allHold(conditions, seeing(execution)));
    } catch (error) {
      if (error instanceof SlipwayError) execution.result.set(`${verdict}_when_result`, error.message);
      if (!(error instanceof Unknown)) throw error;
      execution = inDoubt(execution, error.waitsFor, verdict);
    }
  };
  try {
    judge('changed', changedWhen);
    judge('failed', failedWhen);
  } catch (error) {
    // A module that failed leaves out fields that the condition reads, and its own fault says more.
    return { ...withVerdict(execution, 'failed', true), error: execution.error ?? failure(error).error };
  }
  if (failedWhen.length === 0 || execution.unknown) return execution;
  const isFailed = hasFailed(execution);
  execution.result.set('failed_when_result', isFailed);
  const error = new SlipwayError('The condition in `failed_when` holds', { origin: failedWhen[0]?.origin });
  return { ...execution, error: isFailed ? (execution.error ?? error) : undefined };
}

/** In a plan, a task that may not run at all. If running would change nothing, that much is known either way. */
function conditional(execution: Execution, dependsOn: string | undefined): Execution {
  const status = statusOf(execution);
  if (dependsOn === undefined || status === 'unreachable') return execution;
  // A module that reads back what it may have written would otherwise wait for itself.
  const unknown = execution.unknown && { ...execution.unknown, waitsFor: dependsOn };
  const doubted = inDoubt(withoutResult({ ...execution, unknown }), dependsOn, 'skipped');
  return status === 'ok' || status === 'skipped' ? doubted : inDoubt(doubted, dependsOn, 'changed');
}

function withoutResult(execution: Execution): Execution {
  const kept = [...execution.result].filter(([field]) => field === 'changed' || field === 'ansible_facts');
  return { ...execution, error: undefined, result: new Map(kept).set('failed', false) };
}
