import { SlipwayError } from '../../base/errors.ts';
import { Unknown } from '../../base/unknown.ts';
import type { Leaf } from '../../playbook/tree.ts';
import { handlerNames, noSuchHandler } from '../../playbook/unheard.ts';
import { str } from '../../template/python/str.ts';
import { type Execution, hasFailed, statusOf } from './execution.ts';
import { loopVariablesIn } from './loop-items.ts';
import { displayText } from './settings.ts';
import type { Turn } from './turn.ts';

/** Marks the handlers that a task names, if it changed something or, in a plan, may have. */
export function notifyHandlers(turn: Turn, execution: Execution): void {
  if (turn.leaf.context.settings.notify === undefined || hasFailed(execution)) return;
  const { notified } = turn.walk;
  for (const part of execution.items ?? [execution]) {
    const status = statusOf(part);
    if (status !== 'changed' && status !== 'unknown') continue;
    const { handlers, waitsFor } = askedFor(turn, execution.items && part);
    for (const handler of handlers) {
      const before = notified.get(handler);
      const isCertain = (status === 'changed' && !waitsFor) || (before !== undefined && before.dependsOn === undefined);
      const notifiedBy = [...new Set([...(before?.notifiedBy ?? []), turn.subject.task.name])];
      notified.set(handler, { notifiedBy, dependsOn: isCertain ? undefined : (waitsFor ?? part.unknown?.waitsFor) });
    }
  }
}

/** A task that was interrupted may have made its change. Its handlers will not run, but they are owed. */
export function oweHandlers(turn: Turn): void {
  try {
    for (const handler of askedFor(turn, undefined).handlers) turn.walk.notified.set(handler, {});
  } catch (error) {
    // Its `notify` needs an item.
    if (!(error instanceof SlipwayError)) throw error;
  }
}

/** In a plan, a name that is not known may be any handler's. */
function askedFor(turn: Turn, item: Execution | undefined): { handlers: readonly Leaf[]; waitsFor?: string } {
  try {
    // An item's result holds its loop variables, which `notify` may use.
    const topics = turn.settings(item && turn.scope().with(loopVariablesIn(item.result))).value('notify') ?? [];
    return { handlers: [topics].flat().flatMap((topic) => handlersFor(str(topic), turn)) };
  } catch (error) {
    if (error instanceof Unknown) return { handlers: turn.batch.handlers, waitsFor: error.waitsFor };
    throw error;
  }
}

/** The first handler of that name in the last file that has one, and all that listen for it. */
function handlersFor(topic: string, turn: Turn): Leaf[] {
  const { handlers } = turn.batch;
  const names = new Map(handlers.map((handler) => [handler, namesOf(handler, turn)]));
  const namesakes = handlers.filter((handler) => names.get(handler)?.includes(topic));
  const named = namesakes.find(({ context }) => context.files === namesakes.at(-1)?.context.files);
  const listening = handlers.filter(({ context }) => context.listen.includes(topic));
  // A role that is used twice brings its handlers twice.
  const distinct = new Map(listening.map((handler) => [JSON.stringify(handler.origin), handler]));
  if (named || distinct.size > 0) return [...(named ? [named] : []), ...distinct.values()];
  const known = [...[...names.values()].flat(), ...handlers.flatMap(({ context }) => context.listen)];
  throw noSuchHandler(topic, known, turn.leaf);
}

export function namesOf(handler: Leaf, { run, host, batch }: Pick<Turn, 'run' | 'host' | 'batch'>): string[] {
  const { name, context } = handler;
  if (name === undefined) return [];
  const own =
    typeof name === 'string' ? name : displayText(name, run.variables.ofStep(host, batch, context, new Map()));
  return handlerNames(own, handler);
}
