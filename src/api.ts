// What the package gives to programs. docs/plan.md has an example.
import type { Project, RunOptions } from './engine/options.ts';
import { makePlan } from './engine/plan/make-plan.ts';
import type { Plan } from './engine/plan/plan.ts';
import { type RunResult, run as runProject } from './engine/run.ts';

export { InputError, SlipwayError } from './base/errors.ts';
export type { Failure, Listener, Outcome, RunEvent, Status, Tally, TaskEnd } from './engine/events.ts';
export type { PlannedChange, PlannedFailure, PlannedTask, Totals } from './engine/plan/plan.ts';
export { loadProject as load, type ProjectOptions } from './engine/project.ts';
export type { DownloadEffect, Effect, FileEffect, ToolEffect } from './host/effect.ts';
export type { Host } from './host/host.ts';
export type { OwnContext, OwnModule } from './modules/own-module.ts';
export type { Plan, Project, RunOptions };

/** Says what a run would do, and changes nothing. */
export async function plan(project: Project, options: Partial<RunOptions> = {}): Promise<Plan> {
  return (await makePlan(project, options)).plan;
}

export type Result = Pick<RunResult, 'status' | 'recap'>;

/** Applies a project's plays. A task that fails is told of in the result, and is not thrown. */
export async function run(project: Project, options: Partial<RunOptions> = {}): Promise<Result> {
  const { status, recap } = await runProject(project, { ...options, listener: options.listener ?? (() => {}) });
  return { status, recap };
}
