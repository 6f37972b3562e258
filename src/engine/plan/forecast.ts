import { InputError } from '../../base/errors.ts';
import { Unknown } from '../../base/unknown.ts';
import { expandPath } from '../../host/account.ts';
import type { Host } from '../../host/host.ts';
import { NotRun } from '../../host/planned/planned-host.ts';
import { NoSuchUserError } from '../../host/shell/sudo.ts';
import type { Module } from '../../modules/module.ts';
import { parameterName } from '../../modules/parameters.ts';
import type { Task } from '../../playbook/tree.ts';
import { TemplateError } from '../../template/errors.ts';
import type { Scope } from '../../template/scope.ts';
import { type Dict, toDict } from '../../template/value.ts';
import type { HostEffect } from '../events.ts';
import { type Execution, hasFailed, inDoubt } from '../task/execution.ts';
import type { TaskHosts } from '../task/task-hosts.ts';

interface Attempt {
  readonly task: Task;
  readonly hosts: TaskHosts;
  readonly target: string;
  readonly host: Host;
  readonly args: Dict;
  readonly scope: Scope;
  readonly unknown: ReadonlyMap<string, Unknown>;
  /** The host goes on if the task fails. Otherwise later tasks may take it that the task succeeded. */
  readonly mayFail: boolean;
}

/** What a module's call comes to in a plan: its own result where that can be trusted, or else as much as is known. */
export async function forecast(call: () => Promise<Execution>, attempt: Attempt): Promise<Execution> {
  try {
    return await foresee(call, attempt);
  } catch (error) {
    // An earlier command or package may make the user to become.
    const waitsFor = error instanceof NoSuchUserError ? attempt.hosts.planOf(attempt.target)?.lastTool : undefined;
    if (waitsFor === undefined) throw error;
    return mayChange(waitsFor, attempt);
  }
}

async function foresee(call: () => Promise<Execution>, attempt: Attempt): Promise<Execution> {
  const { task, hosts, unknown } = attempt;
  try {
    for (const [name, error] of unknown) if (!isOnlyHandedOn(task.module, name)) throw error;
    const execution = await call();
    if (execution.error instanceof NoSuchUserError) throw execution.error;
    // A fault in the user's own files is one whatever the host holds.
    if (execution.error instanceof InputError || execution.error instanceof TemplateError) return execution;
    const ending = {
      hasFailed: hasFailed(execution),
      hasChanged: execution.result.get('changed') === true,
      isRegistered: task.register !== undefined,
    };
    const waitsFor = hosts.doubts.about(ending);
    const { ofDetails } = hosts.doubts;
    if (waitsFor === undefined) return ofDetails && !ending.hasFailed ? inDoubt(execution, ofDetails) : execution;
    return ending.hasFailed ? await unforeseen(waitsFor, attempt) : mayChange(waitsFor, attempt);
  } catch (error) {
    if (error instanceof NotRun) return commandListed(error.waitsFor, attempt);
    if (error instanceof Unknown) return unforeseen(error.waitsFor, attempt);
    throw error;
  }
}

/** The variables of `add_host` go into the inventory as they are, known or not. */
function isOnlyHandedOn(module: Module, name: string): boolean {
  const isVariable = module.takesAnyParameter && !module.factsAre && parameterName(module, name) === undefined;
  return isVariable || module.handsOn?.includes(name) === true;
}

/** A result of which only these fields are known. */
function sketch(waitsFor: string, { mayFail }: Attempt, fields = {}): Execution {
  const execution = inDoubt({ result: toDict({ failed: false, ...fields }) }, waitsFor);
  return mayFail ? inDoubt(execution, waitsFor, 'failed') : execution;
}

function mayChange(waitsFor: string, attempt: Attempt): Execution {
  return inDoubt(sketch(waitsFor, attempt), waitsFor, 'changed');
}

function commandListed(waitsFor: string, attempt: Attempt): Execution {
  const mustSucceed = !attempt.mayFail && attempt.task.failedWhen.length === 0;
  return sketch(waitsFor, attempt, { changed: true, rc: mustSucceed ? 0 : undefined });
}

/** The module could not get to its end. The file that it was after is new, if it always writes one, or else in doubt. */
async function unforeseen(waitsFor: string, attempt: Attempt): Promise<Execution> {
  const { task, hosts } = attempt;
  const doubtful = mayChange(waitsFor, attempt);
  if (task.module.isListedAs === 'change') return sketch(waitsFor, attempt, { changed: true });
  if (task.module.onlyReads || task.module.isListedAs) return doubtful;
  const { target, host, path } = await aimOf(attempt);
  const current = path === undefined ? undefined : await host.stat(path, { follow: true });
  const isNew = Boolean(task.module.writes || task.module.saves) && !current && !path?.endsWith('/');
  await hosts.planOf(target)?.lose(path, isNew);
  if (path === undefined) return doubtful;

  const type = current?.type ?? (path.endsWith('/') ? 'directory' : 'file');
  const effect: HostEffect = {
    host: target,
    kind: 'file',
    action: isNew ? 'create' : 'change',
    type,
    path,
    content: 'unknown',
  };
  return { ...(isNew ? sketch(waitsFor, attempt, { changed: true }) : doubtful), effects: [effect] };
}

/** The file that a task is after, if that is known, and the host that it is on. */
async function aimOf({ task: { module }, hosts, target, host, args, unknown, scope }: Attempt) {
  if (module.saves) {
    const path = unknown.size === 0 ? module.saves(args, scope) : undefined;
    return { target: 'localhost', host: await hosts.controller(), path };
  }
  const name = (module.writes ?? ['dest', 'path'].find((each) => args.has(each))) || '';
  const written = unknown.has(name) ? undefined : args.get(name);
  return { target, host, path: typeof written === 'string' ? await expandPath(host, written) : undefined };
}
