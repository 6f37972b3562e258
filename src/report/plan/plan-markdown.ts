import type { Plan } from '../../engine/plan/plan.ts';
import type { Row } from '../effects/rows.ts';
import { wordingOf } from '../effects/wording.ts';
import { palette } from '../palette.ts';
import { indent, joinLines, safeLine } from '../text.ts';
import { failureBlocks } from './failures.ts';
import { outlineOf, type TaskOutline } from './outline.ts';
import { totalLine } from './total.ts';

/** A plan for a merge request. The total comes first, since a long comment is folded or cut. */
export function planMarkdown(plan: Plan, verbosity: number): string {
  const isWhole = verbosity > 0;
  return [
    ['## Slipway plan'],
    [`**${totalLine(plan)}**`],
    ...failureBlocks(plan, { paint: palette(false), verbosity }).map((lines) => fenced('text', lines)),
    ...plan.warnings.map((warning) => [`> Warning: ${escaped(safeLine(warning))}`]),
    ...outlineOf(plan, isWhole).flatMap(({ name, tasks }) => [
      [`### ${escaped(name)}`],
      ...tasks.flatMap((task) => taskBlocks(task, isWhole)),
    ]),
  ]
    .map(joinLines)
    .join('\n');
}

function taskBlocks({ name, hosts, isQuiet, cause, rows, doubts }: TaskOutline, isWhole: boolean): string[][] {
  const aside = isQuiet ? 'said to change nothing' : cause;
  const items = [...doubts.map((doubt) => `- ${escaped(doubt)}`), ...rows.flatMap((row) => itemLines(row, isWhole))];
  return [
    [`**${escaped(name.trim())}** on ${code(hosts)}${aside ? `, ${escaped(aside)}` : ''}`],
    items.length ? items : ['- reports a change'],
  ];
}

function itemLines({ effect, notes, more }: Row, isWhole: boolean): string[] {
  const { sign, subject, remarks, body, cut } = wordingOf(effect, isWhole);
  const [title, language] = 'diff' in effect && effect.diff ? ['Diff', 'diff'] : ['The rest of the script', 'sh'];
  const block = fenced(language, cut ? [...body, `… ${cut}`] : body);
  const aside = [remarks.join(', '), ...notes].filter(Boolean).join('; ');
  return [
    `- ${code(`${sign} ${subject}`)} ${escaped(aside)}`.trimEnd(),
    ...indent(body.length ? [`<details><summary>${title}</summary>`, '', ...block, '', '</details>', ''] : []),
    ...(more ? [`- … ${escaped(more)}`] : []),
  ];
}

/** The joiner after `@` keeps a name from calling on somebody. */
function escaped(text: string): string {
  return text.replace(/[\\`*_[\]<>|~#&!$:]/g, '\\$&').replaceAll('@', '@&zwj;');
}

function code(text: string): string {
  const ticks = ticksAround(text, 1);
  return ticks.length > 1 ? `${ticks} ${text} ${ticks}` : `${ticks}${text}${ticks}`;
}

function fenced(language: string, lines: readonly string[]): string[] {
  const fence = ticksAround(lines.join('\n'), 3);
  return [fence + language, ...lines, fence];
}

/** More backticks than the text has in a row, so that it cannot close them. */
function ticksAround(text: string, fewest: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), fewest));
}
