import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../base/errors.ts';
import type { Loop } from '../../playbook/tree.ts';
import { UndefinedError } from '../../template/errors.ts';
import type { LayeredScope } from '../../template/layered-scope.ts';
import { runLookup } from '../../template/lookups/run.ts';
import { str } from '../../template/python/str.ts';
import { typeName } from '../../template/python/types.ts';
import { resolve } from '../../template/render.ts';
import { type Dict, toDict, type Value } from '../../template/value.ts';
import { allHold, type Execution, failure, hasFailed, skipped, skippedBy, statusOf } from './execution.ts';
import { asFlag, asNumber, displayText } from './settings.ts';
import type { Turn } from './turn.ts';

/** Does a step once. `variables` are its loop's, and are already in the scope. */
export type Once = (scope: LayeredScope, variables: Dict) => Promise<Execution>;

/** Does a step for each item of its loop, or just once, where its `when` holds. */
export async function repeat(turn: Turn, loop: Loop | undefined, once: Once): Promise<Execution> {
  if (!loop) return guarded(turn, new Map(), once);
  const scope = turn.scope();
  let values: Value[];
  try {
    values = itemsOf(loop, scope);
  } catch (error) {
    return (error instanceof UndefinedError && skippedWithoutItems(turn)) || failure(error);
  }
  const isExtended = asFlag('extended', resolve(loop.extended ?? false, scope));
  const pause = asNumber('pause', resolve(loop.pause ?? 0, scope));

  const items: Execution[] = [];
  for (const [index, value] of values.entries()) {
    if (index > 0 && pause > 0) await sleep(pause * 1000, undefined, { signal: turn.run.signal });
    const variables = loopVariables(loop, values, index, isExtended);
    const item = await guarded(turn, variables, once);
    const label = loop.label === undefined ? str(value) : displayText(loop.label, turn.scope().with(variables));
    items.push({ ...item, label, result: new Map([...item.result, ...variables]) });
    if (loop.breakWhen.length > 0 && allHold(loop.breakWhen, turn.scope().with(variables))) break;
  }
  return summed(items);
}

async function guarded(turn: Turn, variables: Dict, once: Once): Promise<Execution> {
  const scope = turn.scope().with(variables);
  let isHidden = turn.leaf.context.settings.no_log !== undefined;
  try {
    isHidden = turn.settings(scope).flag('no_log') === true;
    return { ...(skippedBy(turn.leaf.context.when, scope) ?? (await once(scope, variables))), isHidden };
  } catch (error) {
    return { ...failure(error), isHidden };
  }
}

/** `when: list is defined` guards `loop: "{{ list }}"`, although a `when` is otherwise for each item. */
function skippedWithoutItems(turn: Turn): Execution | undefined {
  try {
    return skippedBy(turn.leaf.context.when, turn.scope());
  } catch (error) {
    if (error instanceof UndefinedError) return undefined;
    throw error;
  }
}

function itemsOf({ items, lookup }: Loop, scope: LayeredScope): Value[] {
  if (lookup === 'first_found') return runLookup(lookup, definedOf(items, scope), new Map(), scope);
  const value = resolve(items, scope);
  if (lookup) return runLookup(lookup, Array.isArray(value) ? value : [value], new Map(), scope);
  if (Array.isArray(value)) return value;
  throw new InputError(`'loop' needs a list, not a ${typeName(value)}`, {
    mend: 'Use `dict2items` for a dictionary, and `query` rather than `lookup`.',
  });
}

/** with_first_found passes over a name that has an undefined variable in it. */
function definedOf(items: Loop['items'], scope: LayeredScope): Value[] {
  return (Array.isArray(items) ? items : [items]).flatMap((item) => {
    try {
      if (!(item instanceof Map)) return resolve(item, scope);
      const fields = [...item].map(
        ([key, field]) => [key, Array.isArray(field) ? definedOf(field, scope) : resolve(field, scope)] as const,
      );
      return new Map(fields);
    } catch (error) {
      if (error instanceof UndefinedError) return [];
      throw error;
    }
  });
}

function loopVariables({ variable, indexVariable }: Loop, all: Value[], index: number, isExtended: boolean): Dict {
  const variables = toDict({ [variable]: all[index] ?? null, ansible_loop_var: variable });
  if (indexVariable) variables.set(indexVariable, index).set('ansible_index_var', indexVariable);
  if (!isExtended) return variables;
  const { length } = all;
  const place = { index: index + 1, index0: index, revindex: length - index, revindex0: length - index - 1 };
  const around = { first: index === 0, last: index === length - 1, previtem: all[index - 1], nextitem: all[index + 1] };
  return variables.set('ansible_loop', toDict({ ...place, ...around, length }).set('allitems', all));
}

function summed(items: readonly Execution[]): Execution {
  const results = items.map(({ result }) => result);
  if (items.length === 0)
    return skipped('No items in the list', toDict({ skipped_reason: 'No items in the list', results }));
  const statuses = items.map(statusOf);
  const isSkipped = statuses.every((status) => status === 'skipped');
  const isFailed = items.some(hasFailed);
  const result = toDict({
    results,
    changed: results.some((each) => each.get('changed') === true),
    skipped: isSkipped,
    failed: isFailed || undefined,
    unreachable: statuses.includes('unreachable') || undefined,
    msg: isFailed ? 'One or more items failed' : `All items ${isSkipped ? 'skipped' : 'completed'}`,
  });
  return { result, items, isHidden: items.some(({ isHidden }) => isHidden) };
}
