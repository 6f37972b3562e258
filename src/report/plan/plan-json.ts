import { relative } from 'node:path';
import { InputErrors, messageOf, SlipwayError } from '../../base/errors.ts';
import { PLAN_VERSION, type Plan, type PlannedFailure } from '../../engine/plan/plan.ts';
import { totalsOf } from '../../engine/plan/totals.ts';
import { safeJson } from '../text.ts';

export function planJson(plan: Plan): string {
  return `${safeJson(JSON.stringify(plan, undefined, 2))}\n`;
}

/** Stands in for a plan that could not be made, so that a program always has one to read. */
export function failedPlan(error: unknown): Plan {
  const failures = (error instanceof InputErrors ? error.errors : [error]).map((each): PlannedFailure => {
    const { origin, mend } = each instanceof SlipwayError ? each : { origin: undefined, mend: undefined };
    const file = origin ? relative('.', origin.file) : '';
    return { task: '', file, line: origin?.line, message: messageOf(each), mend, hosts: [] };
  });
  return {
    format: 'slipway-plan',
    version: PLAN_VERSION,
    status: 'failed',
    hosts: [],
    tasks: [],
    failures,
    warnings: [],
    totals: totalsOf([]),
  };
}
