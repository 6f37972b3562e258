import { resolve } from 'node:path';
import { InputError, messageOf } from '../base/errors.ts';
import { expandHome } from '../base/paths.ts';
import { didYouMean } from '../base/suggest.ts';

export interface Context {
  /** The key or the variable, as the user wrote it. */
  readonly name: string;
  /** The folder that relative paths start from. */
  readonly base: string;
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

/** Turns a setting's text into its value. */
export type Reader<T> = (written: string, context: Context) => T;

export function text(written: string): string {
  return written.replace(/^(["'])((?:(?!\1).)*)\1$/s, '$2');
}

export function parseBoolean(written: string): boolean | undefined {
  const word = text(written).trim();
  if (/^(y|yes|on|1|t|true)$/i.test(word)) return true;
  return /^(n|no|off|0|f|false)$/i.test(word) ? false : undefined;
}

export const boolean: Reader<boolean> = (written, context) =>
  parseBoolean(written) ?? refuse(written, context, 'true or false');

export function integer(least: number, most = Number.POSITIVE_INFINITY): Reader<number> {
  const range = Number.isFinite(most) ? `from ${least} to ${most}` : `of ${least} or more`;
  return (written, context) => {
    const value = /^\s*\+?\d+\s*$/.test(text(written)) ? Number(text(written)) : Number.NaN;
    return value >= least && value <= most ? value : refuse(written, context, `a whole number ${range}`);
  };
}

export function oneOf<const T extends string>(...choices: T[]): Reader<T> {
  return (written, context) =>
    choices.find((choice) => choice === text(written)) ??
    refuse(written, context, `one of ${choices.join(', ')}`, didYouMean(written, choices));
}

export const path: Reader<string> = (written, { base, cwd, env }) => {
  const expanded = text(written)
    .replaceAll('{{CWD}}', () => cwd)
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, bare?: string, braced = '') => env[bare ?? braced] ?? whole);
  return resolve(base, expandHome(expanded, env.HOME));
};

export const regex: Reader<string> = (written, context) => {
  try {
    new RegExp(text(written).replace(/^\(\?[a-z]+\)|\?P(?=<)/g, ''));
    return text(written);
  } catch (error) {
    return refuse(written, context, 'a regular expression', `${messageOf(error)}.`);
  }
};

export function listOf<T>(item: Reader<T>, separator = ','): Reader<T[]> {
  return (written, context) =>
    text(written)
      .split(separator)
      .map((each) => each.trim())
      .filter(Boolean)
      .map((each) => item(each, context));
}

function refuse(written: string, { name }: Context, expected: string, mend?: string): never {
  throw new InputError(`${name} must be ${expected}, not '${written}'`, {
    mend: written.includes('#') ? "Move the comment to a line of its own, or start it with ';'." : mend,
  });
}
