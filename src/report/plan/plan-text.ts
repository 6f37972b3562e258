import type { Plan } from '../../engine/plan/plan.ts';
import { rowLines } from '../effects/effect-lines.ts';
import type { Look } from '../failure.ts';
import { palette } from '../palette.ts';
import { indent, joinLines } from '../text.ts';
import { failureBlocks } from './failures.ts';
import { outlineOf, type TaskOutline } from './outline.ts';
import { totalLine } from './total.ts';

const TOTAL_COLORS = { unchanged: 'green', changes: 'yellow', failed: 'red' } as const;

/** A plan for people to read. */
export function planText(plan: Plan, look: Look): string {
  const { paint, verbosity } = look;
  const plays = outlineOf(plan, verbosity > 0).map(({ name, tasks }) => [
    `${paint('bold', name)} ${paint('dim', '─'.repeat(Math.max(3, 79 - name.length)))}`,
    ...indent(tasks.flatMap((task) => taskLines(task, look))),
  ]);
  const total = paint('bold', paint(TOTAL_COLORS[plan.status], totalLine(plan)));
  return [...plays, ...failureBlocks(plan, look), [total]].map(joinLines).join('\n');
}

function taskLines({ name, hosts, isQuiet, cause, rows, doubts }: TaskOutline, { paint, verbosity }: Look): string[] {
  const isWhole = verbosity > 0;
  if (isQuiet) {
    const lines = rows.flatMap((row) => rowLines(row, palette(false), isWhole));
    return [`${name}  ${hosts}  said to change nothing`, ...indent(lines)].map((line) => paint('dim', line));
  }
  const lines = [
    ...doubts.map((doubt) => paint('yellow', `? ${doubt}`)),
    ...rows.flatMap((row) => rowLines(row, paint, isWhole)),
  ];
  return [
    [paint('bold', name), paint('cyan', hosts), ...(cause ? [paint('dim', cause)] : [])].join('  '),
    ...indent(lines.length ? lines : [`${paint('yellow', '~')} reports a change`]),
  ];
}
