import type { Listener } from '../engine/events.ts';
import type { Plan } from '../engine/plan/plan.ts';
import { palette } from '../report/palette.ts';
import { failedPlan, planJson } from '../report/plan/plan-json.ts';
import { planMarkdown } from '../report/plan/plan-markdown.ts';
import { planText } from '../report/plan/plan-text.ts';
import { replaceFile } from '../report/records/files.ts';
import { wantsColor } from '../report/terminal.ts';
import { joinLines } from '../report/text.ts';
import { warningsOnce } from '../report/warnings.ts';
import type { PlanFlags } from './commands/plan.ts';
import { DETAILED_EXIT, EXIT } from './exit-codes.ts';
import { openProject } from './open-project.ts';
import { planWithProgress } from './planning.ts';

export async function showPlan(playbooks: string[], flags: PlanFlags): Promise<number> {
  try {
    const { plan, exitCode } = await planAndSave(playbooks, flags);
    process.stdout.write(formatted(plan, flags));
    return flags.detailedExitcode ? DETAILED_EXIT[plan.status] : exitCode;
  } catch (error) {
    // Whoever reads stdout gets a plan also when none could be made.
    if (flags.json || flags.markdown) process.stdout.write(formatted(failedPlan(error), flags));
    if (flags.detailedExitcode) process.exitCode = DETAILED_EXIT.failed;
    throw error;
  }
}

export async function checkPlan(file: string, playbooks: string[], flags: PlanFlags): Promise<number> {
  try {
    const { requireApproved } = await import('./approval.ts');
    const { project, options } = await openProject(playbooks, flags);
    await requireApproved(file, project, options);
  } catch (error) {
    process.exitCode ||= EXIT.error;
    throw error;
  }
  console.log(`The plan in ${file} still holds.`);
  return EXIT.ok;
}

async function planAndSave(playbooks: string[], flags: PlanFlags) {
  const { project, options } = await openProject(playbooks, flags);
  const { offline = false, out } = flags;
  const wordWarning = warningsOnce(palette(wantsColor(process.stderr, process.env)));
  const warnings: string[] = [];
  const listener: Listener = (event) => event.type === 'warning' && warnings.push(...wordWarning(event));
  const planned = await planWithProgress(project, { ...options, offline, listener });
  process.stderr.write(joinLines(warnings));
  if (out !== undefined) {
    const { savedPlanText } = await import('../engine/plan/saved-plan.ts');
    replaceFile(out, savedPlanText(planned, { folder: project.cwd, offline }));
  }
  return planned;
}

function formatted(plan: Plan, { json, markdown, verbose: verbosity = 0 }: PlanFlags): string {
  if (json) return planJson(plan);
  if (markdown) return planMarkdown(plan, verbosity);
  return planText(plan, { paint: palette(wantsColor(process.stdout, process.env)), verbosity });
}
