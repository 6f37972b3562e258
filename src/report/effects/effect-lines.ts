import type { Outcome, TaskEnd } from '../../engine/events.ts';
import type { Look } from '../failure.ts';
import type { Color, Paint } from '../palette.ts';
import { indent, safeLine } from '../text.ts';
import { cutSeries, type Row } from './rows.ts';
import { wordingOf } from './wording.ts';

const DIFF_COLORS: Record<string, Color> = { '+': 'green', '-': 'red', '@': 'cyan' };

export function rowLines({ effect, notes, more }: Row, paint: Paint, isWhole: boolean): string[] {
  const { sign, color, subject, remarks, body, cut } = wordingOf(effect, isWhole);
  const aside = paint('dim', [remarks.join(', '), ...notes].filter(Boolean).join('; '));
  const painted = effect.kind === 'file' ? body.map((line) => paint(DIFF_COLORS[line.charAt(0)] ?? 'dim', line)) : body;
  return [
    `${paint(color, sign)} ${subject}${aside && `  ${aside}`}`,
    ...indent([...painted, ...(cut ? [paint('dim', `… ${cut}`)] : [])], effect.kind === 'file' ? 4 : 2),
    ...(more ? [paint('dim', `… ${more}`)] : []),
  ];
}

/** What `--diff` shows under a task's outcome on one host. */
export function effectLines({ host, delegate }: TaskEnd, { effects = [] }: Outcome, look: Look): string[] {
  const rows = effects.map((effect) => ({
    effect,
    notes: effect.host === (delegate ?? host) ? [] : [`on ${safeLine(effect.host)}`],
  }));
  return (look.verbosity > 0 ? rows : cutSeries(rows)).flatMap((row) => rowLines(row, look.paint, true));
}

export function knownAfterApply(waitsFor = ''): string {
  return `known after apply; waits for '${safeLine(waitsFor)}'`;
}
