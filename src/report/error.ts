import { InputErrors, type SlipwayError } from '../base/errors.ts';
import { failureDetails } from './failure.ts';
import { palette } from './palette.ts';
import { indent, safeLines } from './text.ts';

/** An error as the user sees it, with no line feed at the end. */
export function formatError(error: SlipwayError, { color }: { readonly color: boolean }): string {
  if (error instanceof InputErrors) return error.errors.map((each) => formatError(each, { color })).join('\n\n');
  const paint = palette(color);
  const [first = '', ...rest] = safeLines(error.message);
  const details = failureDetails(error, { paint, verbosity: 0 });
  return [`${paint('red', 'error:')} ${paint('bold', first)}`, ...indent([...rest, ...details])].join('\n');
}
