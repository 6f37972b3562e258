import { SlipwayError } from '../base/errors.ts';
import type { Project, RunOptions } from '../engine/options.ts';
import { differencesBetween } from '../engine/plan/differences.ts';
import { fitsSeal, readSavedPlan } from '../engine/plan/saved-plan.ts';
import { palette } from '../report/palette.ts';
import { differenceLines } from '../report/plan/differences.ts';
import { failureBlocks } from '../report/plan/failures.ts';
import { planWithProgress } from './planning.ts';

const UNSEEN = 'Something differs that a plan does not show: a secret, a binary file, or the environment of a command.';

/** Plans again, and throws unless that gives the plan saved in `file`. */
export async function requireApproved(file: string, project: Project, options: Partial<RunOptions>): Promise<void> {
  const approved = readSavedPlan(file);
  const fresh = await planWithProgress(project, options);
  const { verbosity = 0 } = options;
  const refusal = (lines: readonly string[], mend: string) =>
    new SlipwayError([`The plan in ${file} no longer holds, so nothing was changed`, ...lines].join('\n'), { mend });

  if (fresh.plan.status === 'failed') {
    const failures = failureBlocks(fresh.plan, { paint: palette(false), verbosity });
    throw refusal(failures.flat(), 'Mend what fails, and try again.');
  }
  const differences = differencesBetween(approved, { plan: fresh.plan, folder: project.cwd });
  if (differences.length === 0 && fitsSeal(approved, fresh)) return;
  throw refusal(
    differences.length ? differenceLines(differences, verbosity > 0) : [UNSEEN],
    'Give the playbooks and flags that the plan was made with, or make a new plan and approve that.',
  );
}
