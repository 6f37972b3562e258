import { type Origin, SlipwayError } from '../../base/errors.ts';
import { readText } from '../../base/text-file.ts';
import type { Vault } from '../../base/vault/vault.ts';
import { TemplateError } from '../errors.ts';
import { nested, STEPS, spend } from '../limits.ts';
import type { Scope } from '../scope.ts';
import { JinjaSyntaxError, type Syntax } from '../syntax/lexer.ts';
import { countFinal, type Program, parseFileText } from '../syntax/parse.ts';
import { Frame, Rendering, type Source } from './frame.ts';
import { execute, locate, Output } from './statements.ts';

export function sourceOf(parse: (text: string) => Program, text: string, origin: Origin | undefined): Source {
  try {
    return { program: parse(text), origin };
  } catch (error) {
    if (error instanceof SlipwayError)
      error.origin ??= locate(origin, error instanceof JinjaSyntaxError ? error.lineno : 0);
    throw error;
  }
}

export function loadSource(file: string, syntax: Syntax, vault?: Vault): Source & { wasEncrypted: boolean } {
  spend(STEPS.file);
  const { text, wasEncrypted } = readText(file, vault);
  if (wasEncrypted) vault?.keepSecret(text);
  return { ...sourceOf((each) => parseFileText(each, syntax), text, { file }), wasEncrypted };
}

/** Runs a template, and hands its output to `finish`, whose faults are also the template's. */
export function run<T>(source: Source, scope: Scope, finish: (output: Output) => T): T {
  return nested(() => runHere(source, scope, finish));
}

function runHere<T>(source: Source, scope: Scope, finish: (output: Output) => T): T {
  try {
    const output = new Output();
    execute(source.program.body, new Frame(new Rendering(scope), source), output);
    return finish(output);
  } catch (error) {
    if (error instanceof SlipwayError) error.origin ??= source.origin;
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    throw new TemplateError('A template or value refers to itself without end', {
      origin: source.origin,
      mend: 'Look for a list or dict that was put inside itself.',
    });
  }
}

export function withFinalNewlines(text: string, { finalNewlines, syntax }: Program): string {
  if (finalNewlines === 0) return text;
  return text + syntax.newlineSequence.repeat(Math.max(finalNewlines - countFinal(text, syntax.newlineSequence), 0));
}
