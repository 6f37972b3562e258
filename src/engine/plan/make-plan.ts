import type { Project, RunOptions } from '../options.ts';
import { run } from '../run.ts';
import type { Plan } from './plan.ts';
import { PlanBuilder } from './plan-builder.ts';

export interface Planned {
  readonly plan: Plan;
  /** Of every change, also of what the plan hides. It may give away a weak secret, so it is not for showing. */
  readonly digest: string;
}

/** Says what a run would do, and changes nothing. */
export async function makePlan(project: Project, options: Partial<RunOptions> = {}): Promise<Planned> {
  const builder = new PlanBuilder(project.cwd);
  const { digest = '' } = await run(project, {
    ...options,
    check: true,
    listener(event) {
      builder.hear(event);
      options.listener?.(event);
    },
  });
  options.signal?.throwIfAborted();
  return { plan: builder.build(), digest };
}
