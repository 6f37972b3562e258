import { SlipwayError } from '../../base/errors.ts';
import { didYouMean } from '../../base/suggest.ts';
import { matchesWildcard } from '../../base/wildcard.ts';
import { sourceOf } from '../../playbook/fields.ts';
import { actionOf, type Leaf, leavesOf, type Play, type Step } from '../../playbook/tree.ts';

/** A step's name as it was written, with its role in front. */
export function writtenName(leaf: Leaf): string {
  const role = leaf.context.roles.at(-1)?.name;
  return (role ? `${role} : ` : '') + (sourceOf(leaf.name) ?? actionOf(leaf));
}

/** The plays without the steps before the first of this name. Facts are still gathered. */
export function startingAt(plays: readonly Play[], wanted: string): Play[] {
  const namesOf = (leaf: Leaf) => [sourceOf(leaf.name) ?? '', writtenName(leaf)];
  let hasStarted = false;
  const rest = (steps: readonly Step[]): Step[] =>
    steps.flatMap((step): Step[] => {
      if (hasStarted) return [step];
      if (step.kind === 'role') return [{ ...step, steps: rest(step.steps) }];
      if (step.kind === 'block') {
        const kept = rest(step.steps);
        return [{ ...step, steps: kept, rescue: hasStarted ? step.rescue : [], always: rest(step.always) }];
      }
      hasStarted = namesOf(step).some((name) => name === wanted || matchesWildcard(name, wanted));
      return hasStarted ? [step] : [];
    });
  const started = plays.map((play) => ({ ...play, sections: play.sections.map(rest) }));
  if (hasStarted) return started;
  const names = plays.flatMap((play) => [...leavesOf(play.sections.flat())].flatMap(namesOf));
  throw new SlipwayError(`No task is named '${wanted}'`, {
    mend: didYouMean(wanted, names) ?? '--list-tasks shows the names. A task inside an include cannot be the first.',
  });
}
