import { createRequire } from 'node:module';
import type { z } from 'zod';
import { InputError, messageOf, SlipwayError } from '../base/errors.ts';
import { sh } from '../base/shell-words.ts';
import { Unknown } from '../base/unknown.ts';
import { ensureAbsent, ensureDirectory, ensureFile, type Wanted } from '../host/ensure.ts';
import { assume } from '../host/probe.ts';
import { bytesSource } from '../host/source.ts';
import { defineModule, type Module, type ModuleContext, type Result } from './module.ts';
import * as types from './types.ts';

/** What a user's module gets. It imports nothing, so it works wherever Slipway is installed. */
export interface OwnContext extends Pick<ModuleContext, 'host' | 'wait' | 'progress' | 'warn'> {
  /** Each looks first, makes the smallest change, and says whether it made one. */
  ensureFile(path: string, content: string | Buffer, wanted?: Wanted): Promise<boolean>;
  ensureDirectory(path: string, wanted?: Wanted): Promise<boolean>;
  ensureAbsent(path: string): Promise<boolean>;
  readonly sh: typeof sh;
  readonly assume: typeof assume;
}

/** The default export of a file in `library/`. */
export interface OwnModule<Parameters = Record<string, unknown>> {
  parameters?(kinds: typeof types): { [Name in keyof Parameters]: z.ZodType<Parameters[Name]> };
  /** Parameters whose values are masked in all output. */
  readonly secrets?: readonly (keyof Parameters & string)[];
  /** What it throws fails the task. */
  run(parameters: Parameters, context: OwnContext): Promise<Result | undefined>;
}

export function loadOwnModule(name: string, file: string): Module {
  const { own, shape } = read(file);
  return defineModule({
    name,
    summary: file,
    keepsOrder: true,
    secrets: own.secrets,
    parameters: () => shape,
    async run(parameters, context) {
      try {
        return (await own.run(parameters, ownContext(context))) ?? {};
      } catch (error) {
        if (error instanceof SlipwayError || error instanceof Unknown || context.signal.aborted) throw error;
        throw new SlipwayError(messageOf(error), { origin: placeIn(file, error), cause: error });
      }
    },
  });
}

function read(file: string): { own: OwnModule; shape: z.ZodRawShape } {
  try {
    const exported: { default?: OwnModule } & OwnModule = createRequire(file)(file);
    const own = exported.default ?? exported;
    if (typeof own.run !== 'function') throw new Error('its default export has no `run` function');
    return { own, shape: own.parameters?.(types) ?? {} };
  } catch (error) {
    const mend = 'docs/own-modules.md has an example.';
    throw new InputError(`Cannot load this module: ${messageOf(error)}`, { origin: placeIn(file, error), mend });
  }
}

function placeIn(file: string, error: unknown) {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  return { file, line: Number.parseInt(stack.split(`${file}:`)[1] ?? '', 10) || undefined };
}

function ownContext({ host, wait, progress, warn }: ModuleContext): OwnContext {
  return {
    host,
    wait,
    progress,
    warn,
    sh,
    assume,
    ensureFile: (path, content, wanted) => ensureFile(host, path, bytesSource(content), wanted),
    ensureDirectory: (path, wanted) => ensureDirectory(host, path, wanted),
    ensureAbsent: (path) => ensureAbsent(host, path),
  };
}
