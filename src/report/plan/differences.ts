import type { Difference } from '../../engine/plan/differences.ts';
import { knownAfterApply, rowLines } from '../effects/effect-lines.ts';
import { groupBy } from '../group-by.ts';
import { palette } from '../palette.ts';
import { indent, safeLine } from '../text.ts';
import { count } from '../units.ts';
import { hostsLabel } from './outline.ts';

const MOST = 20;
const SIDES = { approved: 'approved, but no longer planned', fresh: 'planned now, but not approved' };

/** An account of how a plan differs from the approved one. */
export function differenceLines(differences: readonly Difference[], isWhole: boolean): string[] {
  const shown = isWhole ? differences : differences.slice(0, MOST);
  const lines = groupBy(shown, ({ task }) => task ?? '').flatMap((group) => [
    safeLine(group[0].task ?? 'Hosts'),
    ...indent(
      group.flatMap((difference) => [
        `${SIDES[difference.only]}, on ${hostsLabel(difference.hosts, isWhole)}`,
        ...indent(stepLines(difference, isWhole)),
      ]),
    ),
  ]);
  const rest = differences.length - shown.length;
  return rest ? [...lines, `… ${count(rest, 'more difference')}; -v shows all`] : lines;
}

function stepLines({ step }: Difference, isWhole: boolean): string[] {
  if (step.kind === 'host') return [];
  if (step.kind === 'changed') return ['~ reports a change'];
  if (step.kind === 'unknown') return [`? ${knownAfterApply(step.waitsFor)}`];
  // What differs may be past the first lines of a new file.
  return rowLines({ effect: step, notes: [] }, palette(false), isWhole || step.kind !== 'download');
}
