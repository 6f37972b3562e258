import type { Packing } from '../../content/bundle/packing.ts';
import type { Project, RunOptions } from '../options.ts';
import { makePlan } from '../plan/make-plan.ts';
import type { Plan } from '../plan/plan.ts';
import { type Gap, Gaps } from './gaps.ts';
import { Shortfalls } from './shortfalls.ts';

export interface Gathered {
  /** If it has failed, it stopped short, and so did the gathering. */
  readonly plan: Plan;
  readonly gaps: readonly Gap[];
}

/** Walks a project as an offline plan does, and fetches into `packing` all that its tasks ask for. */
export async function gather(project: Project, packing: Packing, options: Partial<RunOptions>): Promise<Gathered> {
  const [gaps, shortfalls] = [new Gaps(), new Shortfalls(packing)];
  const { plan } = await makePlan(project, {
    ...options,
    offline: true,
    posesAsRun: true,
    bundle: packing,
    onCall: (...call) => gaps.hearCall(...call),
    listener(event) {
      for (const each of [gaps, shortfalls]) each.hear(event);
      options.listener?.(event);
    },
  });
  shortfalls.throwIfAny();
  const passedOver = shortfalls.passedOver.map(({ message, origin }) => ({
    message: `${message}. The playbook goes on without it`,
    origin,
  }));
  return { plan, gaps: [...passedOver, ...gaps.list((url) => packing.has(url))] };
}
