import { InputError } from '../../../base/errors.ts';
import { compileRegex } from '../../../template/python/regex.ts';

/** Each line keeps its end, so that joining them gives the text back. */
export function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export function ended(line: string): string {
  return line.endsWith('\n') ? line : `${line}\n`;
}

/** The text with `added` before the line at `index`. */
export function inserted(lines: readonly string[], index: number, added: string): string {
  return lines.slice(0, index).map(ended).join('') + added + lines.slice(index).join('');
}

export function findLine(lines: readonly string[], test: (line: string) => boolean, first = false): number {
  return first ? lines.findIndex(test) : lines.findLastIndex(test);
}

export interface Placement {
  readonly insertafter?: string;
  readonly insertbefore?: string;
  readonly firstmatch?: boolean;
}

/** Where new lines go: at the end, unless the placement names a line that is there. */
export function insertionIndex(lines: readonly string[], { insertafter, insertbefore, firstmatch }: Placement): number {
  const anchor = insertafter || insertbefore;
  if (anchor === 'BOF') return 0;
  if (!anchor || insertafter === 'EOF') return lines.length;
  const regex = compileRegex(anchor);
  const index = findLine(lines, (line) => regex.test(line), firstmatch);
  return index < 0 ? lines.length : index + (insertafter ? 1 : 0);
}

export function refuseTogether<Given>(given: Given, ...names: (keyof Given & string)[]): void {
  if (names.some((name) => given[name] === undefined || given[name] === false)) return;
  throw new InputError(`parameters are mutually exclusive: ${names.join('|')}`, { mend: 'Give only one of them.' });
}
