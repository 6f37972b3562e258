import { SlipwayError } from '../../base/errors.ts';
import type { Condition } from '../../playbook/tree.ts';
import { Template } from '../../template/data.ts';
import { holds } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import { type Dict, toDict } from '../../template/value.ts';
import { UnreachableError } from '../../transport/transport.ts';
import type { Status } from '../events.ts';

/** What a step came to on one host, or one item of its loop did. */
export interface Execution {
  /** What `register` gets. */
  readonly result: Dict;
  readonly error?: SlipwayError;
  readonly delegate?: string;
  /** `no_log` applies. */
  readonly isHidden?: boolean;
  readonly label?: string;
  readonly items?: readonly Execution[];
}

export function statusOf({ result }: Execution): Status {
  const statuses = ['unreachable', 'failed', 'skipped', 'changed'] as const;
  return statuses.find((status) => result.get(status) === true) ?? 'ok';
}

export function hasFailed(execution: Execution): boolean {
  return ['failed', 'unreachable'].includes(statusOf(execution));
}

/** A user's fault is the step's failure; anything else is a bug, or an interruption, and ends the run. */
export function failure(error: unknown): Execution {
  if (!(error instanceof SlipwayError)) throw error;
  const status = error instanceof UnreachableError ? 'unreachable' : 'failed';
  return { result: toDict({ changed: false, msg: error.message, [status]: true }), error };
}

export function skipped(reason: string, fields: Dict = new Map()): Execution {
  return { result: new Map([...toDict({ changed: false, skipped: true, skip_reason: reason }), ...fields]) };
}

export function allHold(conditions: readonly Condition[], scope: Scope): boolean {
  return conditions.every(({ test, origin }) => holds(test, scope, origin));
}

/** The result of a step whose `when` does not hold. */
export function skippedBy(conditions: readonly Condition[], scope: Scope): Execution | undefined {
  const unmet = conditions.find(({ test, origin }) => !holds(test, scope, origin));
  if (!unmet) return undefined;
  const { test } = unmet;
  const written = test instanceof Template ? test.source : typeof test === 'string' && test;
  return skipped('Conditional result was False', toDict({ false_condition: written }));
}
