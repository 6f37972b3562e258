import { invoke } from '../../modules/invoke.ts';
import { startJob } from '../../modules/jobs/job.ts';
import type { ModuleContext } from '../../modules/module.ts';
import type { Task } from '../../playbook/tree.ts';
import { resolve } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import type { Dict } from '../../template/value.ts';
import { type Execution, inDoubt } from './execution.ts';
import { asNumber, type Settings } from './settings.ts';

/** `async` is a time limit like `timeout`, and with `poll: 0` it also lets the host go on. */
function backgroundOf({ background }: Task, scope: Scope): { seconds: number; isWaitedFor: boolean } {
  const seconds = asNumber('async', resolve(background?.seconds ?? 0, scope));
  return { seconds, isWaitedFor: seconds <= 0 || asNumber('poll', resolve(background?.poll ?? 1, scope)) > 0 };
}

export function isLeftRunning(task: Task, scope: Scope): boolean {
  return !backgroundOf(task, scope).isWaitedFor;
}

/** In seconds; 0 for none. */
export function timeLimitOf(task: Task, settings: Settings, scope: Scope): number {
  const { seconds, isWaitedFor } = backgroundOf(task, scope);
  const limits = [settings.number('timeout'), isWaitedFor ? seconds : 0].filter((limit) => limit > 0);
  return limits.length > 0 ? Math.min(...limits) : 0;
}

/** @param plannedAs The task's name, if it is only planned: then there is no job to ask about. */
export function callerOf(
  task: Task,
  args: Dict,
  context: ModuleContext,
  plannedAs: string | false,
): () => Promise<Execution> {
  const { seconds, isWaitedFor } = backgroundOf(task, context.scope);
  const call = (host = context.host) => invoke(task.module, args, { ...context, host });
  if (seconds <= 0) return call;
  if (plannedAs !== false) return async () => inDoubt(await call(), plannedAs);
  return () => startJob(context.host, call, { seconds, isWaitedFor, isCommand: task.module.freeForm === 'cmd' });
}
