import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { str } from '../../../template/python/str.ts';
import { isDict, type Value } from '../../../template/value.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import { flag, integer, options, text } from '../../types.ts';

/** In the order in which they run. */
export const STAGES = [
  'prestart',
  'createRuntime',
  'createContainer',
  'startContainer',
  'poststart',
  'poststop',
] as const;

export type Stage = (typeof STAGES)[number];

/** As the OCI spec has it. */
export type Hook = { path: string; args?: string[]; env?: string[]; timeout?: number };

export interface WantedHook {
  readonly stage: Stage;
  readonly hook: Hook;
  /** Its program is in every image, and not on the node. */
  readonly isInImage: boolean;
}

const hookSchema = () =>
  options({
    path: text().refine((path) => path.startsWith('/'), 'must start with a slash'),
    args: z.array(text(), "must be a list, with the program's name first").optional(),
    env: z
      .preprocess(
        (env: Value) => (isDict(env) ? [...env].map(([name, value]) => `${str(name)}=${str(value)}`) : env),
        z.array(
          text().refine((entry) => /^[^=]+=/.test(entry), 'must be NAME=VALUE'),
          'must be a list or a dictionary',
        ),
      )
      .optional(),
    timeout: integer()
      .refine((seconds) => seconds > 0, 'must be above 0')
      .optional(),
    in_image: flag().default(false),
  });

/** The hooks of `containerd_hooks`, in running order. One that a stage lists twice counts once. */
export function hooksOf(value: Value, faults: Unmet[]): WantedHook[] {
  const refuse = (message: string, mend: string): [] => {
    faults.push({ message: `containerd_hooks${message}`, mend });
    return [];
  };
  if (!isDict(value)) return refuse(' is not a dictionary', 'Write it as `{ poststart: [{ path: /usr/bin/x }] }`.');
  for (const key of value.keys())
    if (!STAGES.some((stage) => stage === key)) refuse(` has no stage '${key}'`, `Choose among ${STAGES.join(', ')}.`);

  const schema = hookSchema();
  const read = (stage: Stage, entry: Value, place: string): WantedHook[] => {
    const { data, error } = schema.safeParse(isDict(entry) ? entry : new Map([['path', entry]]));
    if (!data) {
      const mend = 'A hook has a path, and may have args, env and timeout.';
      return error.issues.flatMap(({ path, message }) => refuse(`${[place, ...path].join('.')}: ${message}`, mend));
    }
    const { in_image, path, args, env, timeout } = data;
    if (in_image && stage !== 'startContainer')
      return refuse(`${place} has in_image`, 'Only the program of a startContainer hook is looked for in the image.');
    return [{ stage, isInImage: in_image, hook: { path, args: args?.length ? args : [path], env, timeout } }];
  };
  const hooks = STAGES.flatMap((stage) =>
    [value.get(stage) ?? []].flat().flatMap((entry, index) => read(stage, entry, `.${stage}[${index}]`)),
  );
  return hooks.filter((hook, index) => hooks.findIndex((other) => isDeepStrictEqual(hook, other)) === index);
}
