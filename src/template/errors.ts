import { SlipwayError } from '../base/errors.ts';

/** A template or expression that cannot be parsed or evaluated. */
export class TemplateError extends SlipwayError {}

/** The use of a variable, attribute or item that does not exist. */
export class UndefinedError extends TemplateError {}

export function fail(message: string, mend?: string): never {
  throw new TemplateError(message, { mend });
}
