import type * as z from 'zod';
import { didYouMean } from '../../base/suggest.ts';
import { str } from '../../template/python/str.ts';
import type { Scope } from '../../template/scope.ts';
import { isDict } from '../../template/value.ts';
import type { Unmet } from '../kubernetes/preflight/problem.ts';
import { ModuleError } from '../module.ts';

/** A variable that is a dictionary of settings of one kind. */
export interface NamedSettings<Setting> {
  readonly variable: string;
  readonly names: { readonly pattern: RegExp; readonly rule: string };
  /** Every option that there is, for a guess at a misspelt one. */
  options(): readonly string[];
  readonly example: string;
  schema(): z.ZodType<Setting>;
}

/** The sound settings by name, and the faults of the others. No fault shows a value, since some are secret. */
export function readNamed<Setting>(
  scope: Scope,
  { variable, names, options, example, schema }: NamedSettings<Setting>,
) {
  const settings = new Map<string, Setting>();
  const faults: Unmet[] = [];
  const given = scope.get(variable) ?? new Map();
  const likeExample = `Write it as in \`${example}\`.`;
  if (!isDict(given)) return { settings, faults: [{ message: `${variable} is not a dictionary`, mend: likeExample }] };

  for (const [key, value] of given) {
    const name = str(key);
    if (!names.pattern.test(name)) {
      faults.push({ message: `${variable} has the name '${name}', which is not valid`, mend: names.rule });
      continue;
    }
    const parsed = schema().safeParse(value ?? new Map(), { jitless: true });
    if (parsed.success) settings.set(name, parsed.data);
    for (const issue of parsed.error?.issues ?? []) {
      const subject = [`${variable}['${name}']`, ...issue.path].join('.');
      if (issue.code !== 'unrecognized_keys')
        faults.push({ message: `${subject} ${complaint(issue)}`, mend: likeExample });
      else
        for (const option of issue.keys) {
          const mend = didYouMean(option, options()) ?? `The options are: ${options().join(', ')}.`;
          faults.push({ message: `${subject} has no option '${option}'`, mend });
        }
    }
  }
  return { settings, faults };
}

function complaint(issue: z.core.$ZodIssue): string {
  if (issue.code === 'invalid_value') return `must be one of: ${issue.values.join(', ')}`;
  if (issue.code !== 'invalid_type' || issue.message.startsWith('must')) return issue.message;
  return issue.expected === 'object' ? 'must be a dictionary' : 'is missing';
}

/** Preflight has said the same, unless its check was ignored. */
export function refuse([fault]: readonly Unmet[]): void {
  if (fault) throw new ModuleError(fault.message, { mend: fault.mend });
}
