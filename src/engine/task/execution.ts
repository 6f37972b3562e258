import { SlipwayError } from '../../base/errors.ts';
import { Unknown } from '../../base/unknown.ts';
import { LazyDict } from '../../template/lazy-dict.ts';
import { type Dict, toDict } from '../../template/value.ts';
import { UnreachableError } from '../../transport/transport.ts';
import type { HostEffect, Status } from '../events.ts';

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
  readonly effects?: readonly HostEffect[];
  readonly unknown?: Uncertainty;
}

/** What a plan does not know of a result: these of its verdicts, and any other field that it lacks. */
export interface Uncertainty {
  readonly waitsFor: string;
  readonly verdicts: readonly Verdict[];
}

type Verdict = 'changed' | 'failed' | 'skipped';

export function statusOf({ result, unknown }: Execution): Status {
  if (unknown?.verdicts.includes('changed')) return 'unknown';
  const statuses = ['unreachable', 'failed', 'skipped', 'changed'] as const;
  return statuses.find((status) => result.get(status) === true) ?? 'ok';
}

export function hasFailed(execution: Execution): boolean {
  return ['failed', 'unreachable'].includes(statusOf(execution));
}

/** A user's fault is the step's failure; anything else is a bug, or an interruption, and ends the run. */
export function failure(error: unknown): Execution {
  if (error instanceof Unknown) {
    return {
      result: toDict({ failed: false }),
      unknown: { waitsFor: error.waitsFor, verdicts: ['changed', 'skipped'] },
    };
  }
  if (!(error instanceof SlipwayError)) throw error;
  const status = error instanceof UnreachableError ? 'unreachable' : 'failed';
  return { result: toDict({ changed: false, msg: error.message, [status]: true }), error };
}

/** Fields that a result lacks unless they apply, so that their absence is an answer. */
const VERDICTS = ['changed', 'failed', 'skipped', 'unreachable', 'results'];

/** The result as later tasks see it. */
export function registered({ result, unknown }: Execution): Dict {
  if (!unknown) return result;
  const refuse = () => {
    throw new Unknown(unknown.waitsFor);
  };
  return new LazyDict(refuse, (field) => {
    const isKnown = result.has(field) || VERDICTS.includes(String(field));
    return isKnown && !unknown.verdicts.some((verdict) => verdict === field) ? result.get(field) : refuse();
  });
}

export function skipped(reason: string, fields: Dict = new Map()): Execution {
  return { result: new Map([...toDict({ changed: false, skipped: true, skip_reason: reason }), ...fields]) };
}

export function withVerdict(execution: Execution, verdict: Verdict, value: boolean): Execution {
  const { result, unknown } = execution;
  const verdicts = unknown?.verdicts.filter((each) => each !== verdict) ?? [];
  return { ...execution, result: new Map(result).set(verdict, value), unknown: unknown && { ...unknown, verdicts } };
}

export function inDoubt(execution: Execution, waitsFor: string, ...verdicts: Verdict[]): Execution {
  const before = execution.unknown;
  const result = new Map([...execution.result].filter(([field]) => !verdicts.some((verdict) => verdict === field)));
  const isFirst = !before || (verdicts.includes('changed') && !before.verdicts.includes('changed'));
  const unknown = {
    waitsFor: isFirst ? waitsFor : before.waitsFor,
    verdicts: [...(before?.verdicts ?? []), ...verdicts],
  };
  return { ...execution, result, unknown };
}
