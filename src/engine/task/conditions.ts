import { SlipwayError } from '../../base/errors.ts';
import { Unknown } from '../../base/unknown.ts';
import { sourceOf } from '../../playbook/fields.ts';
import type { Condition } from '../../playbook/tree.ts';
import { holds } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import { toDict } from '../../template/value.ts';
import { type Execution, skipped } from './execution.ts';

export function allHold(conditions: readonly Condition[], scope: Scope): boolean {
  return firstUnmet(conditions, scope) === undefined;
}

/** The result of a step whose `when` does not hold. */
export function skippedBy(conditions: readonly Condition[], scope: Scope): Execution | undefined {
  const unmet = firstUnmet(conditions, scope);
  return unmet && skipped('Conditional result was False', toDict({ false_condition: sourceOf(unmet.test) ?? false }));
}

/** In a plan, a condition that is false settles it even after one that is unknown. */
function firstUnmet(conditions: readonly Condition[], scope: Scope): Condition | undefined {
  let unknown: Unknown | undefined;
  for (const condition of conditions) {
    try {
      if (!holds(condition.test, scope, condition.origin)) return condition;
    } catch (error) {
      // The unknown one may be what guards this one.
      if (unknown && error instanceof SlipwayError) continue;
      if (!(error instanceof Unknown)) throw error;
      unknown ??= error;
    }
  }
  if (unknown) throw unknown;
  return undefined;
}
