import { isDeepStrictEqual } from 'node:util';
import { ModuleError } from '../../module.ts';
import { type Applied, noteApplied, noteBegun, readApplied } from './records.ts';
import { judge } from './rules.ts';
import { FIRST_STEPS, type Stage } from './stages.ts';
import { STEPS, type Step } from './steps.ts';
import { checkConfig, type Target } from './target.ts';

interface Job {
  readonly stage: Stage;
  readonly target: Target;
  /** The nodes that keep its record. */
  readonly keepers: readonly Target[];
  readonly steps: readonly Step[];
  readonly notices: readonly string[];
}

/**
 * Brings nodes to their wanted settings: stage by stage, one node at a time, up to the first that fails.
 * Says whether there was anything to do; if not, it has only read files.
 */
export async function rollOut(
  stages: readonly Stage[],
  targets: readonly Target[],
  progress: (message: string) => void,
): Promise<boolean> {
  const due = stages.flatMap((stage) =>
    (stage.isShared ? targets.slice(0, 1) : targets).map(async (target) =>
      jobsFor(stage, target, stage.isShared ? targets : [target], await readApplied(target.host, stage)),
    ),
  );
  const jobs = (await Promise.all(due)).flat();
  const configured = jobs.find(({ stage, steps }) => steps.length > 0 && (stage.isShared || stage.part === 'cluster'));
  if (configured) await checkConfig(configured.target);

  const take = async ({ stage, target, keepers, steps }: Job, isNow: (step: Step) => boolean) => {
    if (steps.some(isNow)) for (const { host } of keepers) await noteBegun(host, stage, steps);
    for (const step of steps.filter(isNow)) {
      progress(`${step} on ${target.name}`);
      await STEPS[step](target);
    }
  };
  for (const first of FIRST_STEPS) for (const job of jobs) await take(job, (step) => step === first);
  for (const job of jobs) {
    const { stage, target, keepers, notices } = job;
    if (!stage.isEcho) for (const notice of notices) target.warn(`A changed setting is not applied: ${notice}`);
    await take(job, (step) => !FIRST_STEPS.includes(step));
    for (const { host } of keepers) await noteApplied(host, stage, target.wanted(stage.part), !stage.isEcho);
  }
  return jobs.length > 0;
}

function jobsFor(stage: Stage, target: Target, keepers: readonly Target[], { settings, unfinished }: Applied): Job[] {
  const wanted = target.wanted(stage.part);
  if (unfinished.length === 0 && isDeepStrictEqual(settings, wanted)) return [];
  const { steps, refusals, notices } = judge(stage.part, settings ?? wanted, wanted);
  const [refusal] = refusals;
  if (refusal) throw new ModuleError(`On ${target.name}, ${refusal.message}`, { mend: refusal.mend });
  // Nobody knows what the kubelet of a node that was joined by hand has.
  const needed = [...steps, ...unfinished, stage.always, ...(settings ? [] : ['kubelet'])];
  return [{ stage, target, keepers, notices, steps: stage.steps.filter((step) => needed.includes(step)) }];
}
