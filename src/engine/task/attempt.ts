import { SlipwayError } from '../../base/errors.ts';
import type { Host } from '../../host/host.ts';
import { RealHost } from '../../host/real/real-host.ts';
import { invoke } from '../../modules/invoke.ts';
import type { Task } from '../../playbook/tree.ts';
import type { LayeredScope } from '../../template/layered-scope.ts';
import { str } from '../../template/python/str.ts';
import type { Scope } from '../../template/scope.ts';
import type { Dict } from '../../template/value.ts';
import { UnreachableError } from '../../transport/transport.ts';
import { type Access, accessTo } from '../hosts/access.ts';
import { renderArguments } from './arguments.ts';
import { type Execution, failure } from './execution.ts';
import type { Turn } from './turn.ts';

/** Calls a task's module once, on the task's host or its delegate. */
export async function attempt(task: Task, turn: Turn, scope: LayeredScope, loopVariables: Dict): Promise<Execution> {
  const { run } = turn;
  const settings = turn.settings(scope);
  const args = renderArguments(task, scope);
  for (const name of task.module.secrets ?? []) if (args.get(name)) run.secrets.add(str(args.get(name) ?? null));
  const delegate = settings.text('delegate_to');
  const environment = settings.environment();
  const { signal, done } = timeLimit(run.signal, settings.number('timeout'));

  const open = async (name: string, access: Access): Promise<Host> => {
    if (access.target !== 'local') run.secrets.add(access.target.password);
    run.secrets.add(access.become?.password);
    return new RealHost(await run.connections.shell(name, access, turn.batch.play.directory), { environment, signal });
  };
  const reach = (name: string, variables: Scope = turn.scopeOfDelegate(name).with(loopVariables)) =>
    open(name, accessTo(name, variables, settings, run.project.config, run.options));

  try {
    const invocation = await invoke(task.module, args, {
      host: await (delegate ? reach(delegate) : reach(turn.host.name, scope)),
      controller: await open('localhost', { target: 'local' }),
      fleet: { reach, addFacts: (name, facts) => run.host(name).learn(facts) },
      scope,
      downloads: run.downloads,
      verbosity: run.options.verbosity ?? 0,
      signal,
      progress: (message) =>
        run.emit({ type: 'task-progress', ...turn.subject, message: run.secrets.maskText(message) }),
      warn: (message) => run.warn(message, task.origin),
    });
    return { ...invocation, delegate };
  } catch (error) {
    if (error instanceof UnreachableError) return { ...failure(error), delegate };
    throw signal.aborted ? signal.reason : error;
  } finally {
    done();
  }
}

function timeLimit(outer: AbortSignal, seconds: number): { signal: AbortSignal; done(): void } {
  if (seconds <= 0) return { signal: outer, done() {} };
  const limit = new AbortController();
  const late = new SlipwayError(`The task did not end within ${seconds} s`, { mend: 'Raise its `timeout`.' });
  const timer = setTimeout(() => limit.abort(late), seconds * 1000);
  return { signal: AbortSignal.any([outer, limit.signal]), done: () => clearTimeout(timer) };
}
