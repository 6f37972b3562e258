import type { Outcome, TaskEnd } from '../engine/events.ts';
import type { Json } from '../template/value.ts';
import { safeLine } from './text.ts';
import type { ReportOptions } from './view.ts';

export type Filter = Pick<ReportOptions, 'showOk' | 'showSkipped' | 'showDiff'>;

/** An outcome to show: a task's, or with a label that of one item of its loop. */
export type Part = Outcome & { readonly label?: string };

/** The items of a loop speak for it, unless it was skipped whole or has a failure that none of them tells. */
export function partsOf(end: TaskEnd): readonly Part[] {
  if (!end.items?.length) return [end];
  const isUntold = end.status === 'skipped' || (hasFailed(end) && !end.items.some(hasFailed));
  return isUntold ? [...end.items, end] : end.items;
}

export function hasFailed({ status }: Outcome): boolean {
  return status === 'failed' || status === 'unreachable';
}

export function isWanted({ status, shown }: Outcome, { showOk, showSkipped }: Filter): boolean {
  if (status === 'skipped') return showSkipped;
  return status !== 'ok' || showOk || shown !== undefined;
}

/** What is shown, if that is a message and no more. */
export function loneMessage(shown: Json | undefined): Json | undefined {
  const isLone = shown !== null && typeof shown === 'object' && 'msg' in shown && Object.keys(shown).length === 1;
  return isLone ? (shown.msg ?? null) : undefined;
}

export function hostLabel({ host, delegate }: TaskEnd, { status }: Outcome): string {
  return safeLine(delegate && delegate !== host && status !== 'skipped' ? `${host} -> ${delegate}` : host);
}
