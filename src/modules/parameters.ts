import * as z from 'zod';
import { InputError } from '../base/errors.ts';
import { didYouMean } from '../base/suggest.ts';
import { expandPath } from '../host/account.ts';
import type { Host } from '../host/host.ts';
import type { Module } from './module.ts';

/** The declared name of a parameter that may be written by an alias; undefined if the module has none such. */
export function parameterName(module: Module, written: string): string | undefined {
  const name = module.aliases && Object.hasOwn(module.aliases, written) ? module.aliases[written] : written;
  return name !== undefined && Object.hasOwn(module.schema.shape, name) ? name : undefined;
}

export function unknownParameter(module: Module, written: string): InputError {
  const names = Object.keys(module.schema.shape);
  const takes = names.length > 0 ? `It takes: ${names.toSorted().join(', ')}.` : 'It takes none.';
  return new InputError(`The ${module.name} module has no parameter '${written}'`, {
    mend: didYouMean(written, [...names, ...Object.keys(module.aliases ?? {})]) ?? takes,
  });
}

/** Checks and converts arguments that go by their declared names. */
export function parseParameters(module: Module, given: Record<string, unknown>): Record<string, unknown> {
  // Compiling a schema takes longer than all the parsing that a run does with it.
  const parsed = module.schema.safeParse(given, { jitless: true });
  if (parsed.success) return parsed.data;
  throw new InputError(parsed.error.issues.map((issue) => describeIssue(module, issue, given)).join('; '));
}

export function describeIssue(module: Module, issue: z.core.$ZodIssue, given: Record<string, unknown>): string {
  const name = issue.path.join('.');
  if (given[String(issue.path[0])] === undefined) return `The ${module.name} module needs the parameter '${name}'`;
  const subject = `The parameter '${name}' of ${module.name}`;
  if (issue.code === 'invalid_value') return `${subject} must be one of: ${issue.values.join(', ')}`;
  if (issue.code === 'unrecognized_keys') return `${subject} has no option '${issue.keys.join("', '")}'`;
  return issue.message.startsWith('must') ? `${subject} ${issue.message}` : `${subject} is wrong: ${issue.message}`;
}

export async function expandPaths(module: Module, parameters: Record<string, unknown>, host: Host): Promise<void> {
  for (const [name, value] of Object.entries(parameters)) {
    if (!isPath(module.schema.shape[name])) continue;
    if (typeof value === 'string') parameters[name] = await expandPath(host, value);
    if (Array.isArray(value)) parameters[name] = await Promise.all(value.map((each) => expandPath(host, each)));
  }
}

function isPath(schema: z.core.$ZodType): boolean {
  if (z.globalRegistry.get(schema)?.format === 'path') return true;
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodArray)
    return isPath(schema.unwrap());
  return schema instanceof z.ZodPipe && isPath(schema.out);
}
