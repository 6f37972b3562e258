import { InputError } from '../../base/errors.ts';
import { didYouMean } from '../../base/suggest.ts';
import type { Leaf } from '../../playbook/tree.ts';
import { str } from '../../template/python/str.ts';
import { type Execution, statusOf } from './execution.ts';
import { displayText } from './settings.ts';
import type { Turn } from './turn.ts';

/** Marks the handlers that a task which changed something names. */
export function notifyHandlers(turn: Turn, execution: Execution): void {
  if (turn.leaf.context.settings.notify === undefined) return;
  // An item's result holds its loop variables, which `notify` may use.
  const changed = execution.items?.filter((item) => statusOf(item) === 'changed');
  const scopes = changed?.map(({ result }) => turn.scope().with(result)) ?? [turn.scope()];
  const topics = new Set(scopes.flatMap((scope) => [turn.settings(scope).value('notify') ?? []].flat().map(str)));
  for (const topic of topics) for (const handler of handlersFor(topic, turn)) turn.walk.notified.add(handler);
}

/** The last handler of that name, and all that listen for it. */
function handlersFor(topic: string, turn: Turn): Leaf[] {
  const { handlers } = turn.batch;
  const names = new Map(handlers.map((handler) => [handler, namesOf(handler, turn)]));
  const named = handlers.findLast((handler) => names.get(handler)?.includes(topic));
  const listening = handlers.filter(({ context }) => context.listen.includes(topic));
  // A role that is used twice brings its handlers twice.
  const distinct = new Map(listening.map((handler) => [JSON.stringify(handler.origin), handler]));
  if (named || distinct.size > 0) return [...(named ? [named] : []), ...distinct.values()];
  const known = [...[...names.values()].flat(), ...handlers.flatMap(({ context }) => context.listen)];
  throw new InputError(`There is no handler '${topic}'`, {
    mend: didYouMean(topic, known) ?? 'Add it under `handlers`.',
  });
}

function namesOf({ name, context }: Leaf, { run, host, batch }: Turn): string[] {
  if (name === undefined) return [];
  const own =
    typeof name === 'string' ? name : displayText(name, run.variables.ofStep(host, batch, context, new Map()));
  return [own, ...context.roles.slice(-1).map((role) => `${role.name} : ${own}`)];
}
