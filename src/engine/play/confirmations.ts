import { SlipwayError } from '../../base/errors.ts';
import type { Config } from '../../config/config.ts';
import { type Leaf, leavesOf, type Play } from '../../playbook/tree.ts';
import { writtenName } from './start-at.ts';
import { isSelected } from './tags.ts';

function confirmationsIn(plays: readonly Play[]): Leaf[] {
  return plays
    .flatMap((play) => [...leavesOf(play.sections.flat())])
    .filter((leaf) => leaf.kind === 'task' && leaf.module.collection === 'slipway' && leaf.module.name === 'confirm');
}

/**
 * Refuses a run that would pass over a `confirm` task, and so destroy without asking. One with tags of its own guards only
 * what has those.
 * @param started The plays as --start-at-task leaves them.
 */
export function checkConfirmations(all: readonly Play[], started: readonly Play[], config: Config): void {
  const kept = confirmationsIn(started);
  for (const leaf of confirmationsIn(all)) {
    const { tags } = leaf.context;
    const isDeselected = tags.every((tag) => tag === 'always') && !isSelected(tags, config);
    if (kept.includes(leaf) && !isDeselected) continue;
    const flags = isDeselected ? '--tags or --skip-tags' : '--start-at-task';
    throw new SlipwayError(`${flags} would pass over the confirmation '${writtenName(leaf)}'`, {
      mend: 'Run the whole playbook.',
    });
  }
}
