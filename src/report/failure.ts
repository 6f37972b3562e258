import type { Failure, TaskEnd } from '../engine/events.ts';
import type { Paint } from './palette.ts';
import { place, sourceLine } from './source.ts';
import { safeLine, safeLines } from './text.ts';

export interface Look {
  readonly paint: Paint;
  readonly verbosity: number;
}

const LAST_LINES = 20;
const LONGEST_LINE = 1000;
const LABEL_WIDTH = 8;

/** A failure of a task, at the task's own place unless it has a better one. */
export function locate(failure: Failure, { task }: TaskEnd): Failure {
  return { ...failure, origin: failure.origin ?? task.origin };
}

/** All that goes under a failure's message: where, what was run, what it printed, and what to do. */
export function failureDetails(failure: Failure, { paint, verbosity }: Look): string[] {
  const { origin, command, exitCode, stdout, stderr, log, mend } = failure;
  const field = (label: string, lines: readonly string[]) =>
    lines.map((line, index) => (paint('dim', (index ? '' : label).padEnd(LABEL_WIDTH)) + line).trimEnd());
  const output = (text = '') => {
    if (!text.trim()) return [];
    return verbosity > 0 ? safeLines(text) : tail(safeLines(text), paint);
  };
  const quoted = origin && !failure.isHidden && sourceLine(origin);
  return [
    ...field('at', origin ? [paint('cyan', place(origin))] : []),
    ...field('', quoted ? [`${paint('dim', '|')} ${quoted}`] : []),
    ...field('command', output(command)),
    ...field('exit', exitCode === undefined ? [] : [String(exitCode)]),
    ...field('stdout', output(stdout)),
    ...field('stderr', output(stderr)),
    ...field('log', log?.text.trim() ? [paint('bold', safeLine(log.title)), ...whole(log.text)] : []),
    ...field(
      'mend',
      whole(mend).map((line) => paint('green', line)),
    ),
  ];
}

function whole(text = ''): string[] {
  return text.trim() ? safeLines(text) : [];
}

function tail(lines: readonly string[], paint: Paint): string[] {
  const kept = lines.slice(-LAST_LINES).map((line) => {
    if (line.length <= LONGEST_LINE) return line;
    return `${line.slice(0, LONGEST_LINE)}${paint('dim', '... (-v shows the whole line)')}`;
  });
  if (kept.length === lines.length) return kept;
  return [paint('dim', `(the last ${kept.length} of ${lines.length} lines; -v shows all)`), ...kept];
}
