import { setTimeout as sleep } from 'node:timers/promises';
import { SlipwayError } from '../../base/errors.ts';
import { Unknown } from '../../base/unknown.ts';
import type { Condition, Loop } from '../../playbook/tree.ts';
import { Template } from '../../template/data.ts';
import { UndefinedError } from '../../template/errors.ts';
import type { LayeredScope } from '../../template/layered-scope.ts';
import { resolve } from '../../template/render.ts';
import { type Dict, toDict, type Value } from '../../template/value.ts';
import { THE_RUN } from '../plan/planner.ts';
import { allHold, skippedBy } from './conditions.ts';
import { type Execution, failure, hasFailed, registered, skipped, statusOf } from './execution.ts';
import { LookAhead, mayLookAhead, offLimits } from './look-ahead.ts';
import { itemsOf, loopVariables } from './loop-items.ts';
import { asFlag, asNumber, displayText } from './settings.ts';
import type { Turn } from './turn.ts';

/** One go at a step: an item of its loop, or all of it. */
export interface Item {
  /** The loop's, which are already in the scope. */
  readonly variables: Dict;
  readonly scope: LayeredScope;
  /** In a plan, the task on which it depends whether this happens at all. */
  readonly dependsOn?: string;
  /** It is started before the items ahead of it have ended, so it may only look. */
  readonly isAhead: boolean;
}

export type Once = (item: Item) => Promise<Execution>;

/**
 * Does a step for each item of its loop, or just once, where its `when` holds.
 * @param keep Gets each item's execution in turn, to leave what the next should see.
 */
export async function repeat(
  turn: Turn,
  loop: Loop | undefined,
  once: Once,
  keep = (_execution: Execution, _variables: Dict) => {},
): Promise<Execution> {
  if (!loop) {
    const execution = await guarded(turn, once, { variables: new Map(), isAhead: false });
    keep(execution, new Map());
    return execution;
  }
  const scope = turn.scope();
  let values: Value[];
  try {
    values = itemsOf(loop, turn.leaf, scope);
  } catch (error) {
    return (
      ((error instanceof UndefinedError || error instanceof Unknown) && skippedWithoutItems(turn)) || failure(error)
    );
  }
  const isExtended = asFlag('extended', resolve(loop.extended ?? false, scope));
  const hasAllItems = asFlag('extended_allitems', resolve(loop.extendedAllItems ?? true, scope));
  const pause = asNumber('pause', resolve(loop.pause ?? 0, scope));

  const items: Execution[] = [];
  const variablesAt = (index: number) => loopVariables(loop, values, index, { isExtended, hasAllItems });
  let dependsOn: string | undefined;
  const go = (index: number, isAhead = false) =>
    guarded(turn, once, { variables: variablesAt(index), isAhead, dependsOn });
  const ahead = mayLookAhead(turn.leaf) ? new LookAhead(values.length, go) : undefined;
  for (const index of values.keys()) {
    if (index > 0 && pause > 0 && !turn.run.planner) await sleep(pause * 1000, undefined, { signal: turn.run.signal });
    const variables = variablesAt(index);
    const item = await (ahead?.item(index) ?? go(index));
    keep(item, variables);
    const label = displayText(
      loop.label ?? new Template(`{{ ${loop.variable} | string }}`),
      turn.scope().with(variables),
    );
    items.push({ ...item, label, result: new Map([...item.result, ...variables]) });
    try {
      if (loop.breakWhen.length > 0 && allHold(loop.breakWhen, turn.scope().with(variables))) break;
    } catch (error) {
      if (!(error instanceof Unknown)) throw error;
      dependsOn ??= error.waitsFor;
    }
  }
  return summed(items);
}

async function guarded(turn: Turn, once: Once, item: Omit<Item, 'scope'>): Promise<Execution> {
  const { variables, isAhead } = item;
  const scope = (isAhead ? turn.scope().with(offLimits(turn.leaf)) : turn.scope()).with(variables);
  let isHidden = turn.leaf.context.settings.no_log !== undefined;
  try {
    isHidden = turn.settings(scope).flag('no_log') === true;
    const { skip, dependsOn = item.dependsOn ?? turn.frame.dependsOn } = decide(turn, scope);
    return { ...(skip ?? (await once({ ...item, scope, dependsOn }))), isHidden };
  } catch (error) {
    return { ...failure(error), isHidden };
  }
}

function decide({ leaf, run }: Turn, scope: LayeredScope): { skip?: Execution; dependsOn?: string } {
  const { when } = leaf.context;
  try {
    const skip = skippedBy(when, scope);
    const hidesFromPlans =
      skip && run.planner && !(leaf.kind === 'task' && leaf.module.onlyReads) && holdsInARun(when, scope);
    return hidesFromPlans ? { dependsOn: THE_RUN } : { skip };
  } catch (error) {
    if (error instanceof Unknown) return { dependsOn: error.waitsFor };
    throw error;
  }
}

/** People write `when: not ansible_check_mode` to get past Ansible's check, but the run does the task all the same. */
function holdsInARun(when: readonly Condition[], scope: LayeredScope): boolean {
  try {
    return allHold(when, scope.with(toDict({ ansible_check_mode: false })));
  } catch (error) {
    if (error instanceof SlipwayError) return true;
    throw error;
  }
}

/** `when: list is defined` guards `loop: "{{ list }}"`, although a `when` is otherwise for each item. */
function skippedWithoutItems(turn: Turn): Execution | undefined {
  try {
    return skippedBy(turn.leaf.context.when, turn.scope());
  } catch (error) {
    if (error instanceof UndefinedError) return undefined;
    return failure(error);
  }
}

function summed(items: readonly Execution[]): Execution {
  const results = items.map(registered);
  if (items.length === 0)
    return skipped('No items in the list', toDict({ skipped_reason: 'No items in the list', results }));
  const statuses = items.map(statusOf);
  const isSkipped = statuses.every((status) => status === 'skipped');
  const isFailed = items.some(hasFailed);
  const result = toDict({
    results,
    changed: items.some(({ result }) => result.get('changed') === true),
    skipped: isSkipped,
    failed: isFailed || undefined,
    unreachable: statuses.includes('unreachable') || undefined,
    msg: isFailed ? 'One or more items failed' : `All items ${isSkipped ? 'skipped' : 'completed'}`,
  });
  const doubtful = statuses.includes('changed') ? undefined : items.find((item) => statusOf(item) === 'unknown');
  return { result, items, unknown: doubtful?.unknown, isHidden: items.some(({ isHidden }) => isHidden) };
}
