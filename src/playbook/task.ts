import type { Origin } from '../base/errors.ts';
import type { Module } from '../modules/module.ts';
import type { Data, DataDict } from '../template/data.ts';
import { type Action, argumentsOf } from './action.ts';
import type { Fields } from './fields.ts';
import { loopIn } from './loop.ts';
import type { Context, Retry, Task } from './tree.ts';

export function taskIn(fields: Fields, module: Module, action: Action, context: Context): Task {
  const register = fields.text('register');
  if (register !== undefined && !/^[A-Za-z_]\w*$/.test(register)) {
    throw fields.fault('register', `'${register}' cannot be a variable's name`, 'Use letters, digits and underscores.');
  }
  const isLocal = fields.dict.has('local_action');
  return {
    kind: 'task',
    name: fields.get('name'),
    origin: fields.origin,
    context: isLocal ? { ...context, settings: { ...context.settings, delegate_to: 'localhost' } } : context,
    module,
    args: [...fields.items('args').map(([args]) => args), argumentsOf(action, module.freeForm)],
    loop: loopIn(fields),
    retry: retryIn(fields),
    background: fields.dict.has('async')
      ? { seconds: fields.get('async') ?? 0, poll: fields.get('poll') ?? 1 }
      : undefined,
    register,
    changedWhen: fields.conditions('changed_when'),
    failedWhen: fields.conditions('failed_when'),
  };
}

function retryIn(fields: Fields): Retry | undefined {
  const until = fields.conditions('until');
  const retries = fields.get('retries');
  if (until.length === 0 && retries === undefined) return undefined;
  return { until, retries: retries ?? 3, delay: fields.get('delay') ?? 5 };
}

/** A task that nobody wrote: gathering facts, or applying a role's content. */
export function impliedTask(name: Data, module: Module, args: DataDict, origin: Origin, context: Context): Task {
  return { kind: 'task', name, origin, context, module, args: [args], changedWhen: [], failedWhen: [] };
}
