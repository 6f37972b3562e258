import type { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { type Data, type DataDict, isDataDict } from '../../template/data.ts';
import { repr, str } from '../../template/python/str.ts';
import { resolve } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import { isDict, type Value } from '../../template/value.ts';
import { defineModule, ModuleError } from '../module.ts';
import { anything, dict, flag, integer, list, number, toBoolean, written } from '../types.ts';

/** Any value will do for the other types, such as str, path and raw. */
const TYPES: Readonly<Record<string, () => z.ZodType>> = { bool: flag, dict, float: number, int: integer };

export const validateArgumentSpec = defineModule({
  name: 'validate_argument_spec',
  summary: "Fails unless variables fit a specification, as a role's meta/argument_specs.yml has it.",
  onlyReads: true,
  // Its descriptions and defaults are documentation, and may name variables that are not defined.
  unrendered: ['argument_spec'],
  parameters: () => ({
    argument_spec: written().describe('For each variable: type, required, choices, elements and options.'),
    provided_arguments: dict().optional().describe('Values to check in place of the variables of the same names.'),
    validate_args_context: dict().optional().describe('Handed back in the result.'),
  }),

  async run({ argument_spec, provided_arguments, validate_args_context = new Map() }, { scope }) {
    const spec = isDataDict(argument_spec) ? argument_spec : resolve(argument_spec, scope);
    const errors = faultsOfAll(spec, (name) => provided_arguments?.get(name) ?? scope.get(name), '', scope);
    if (errors.length === 0) return { msg: 'The arg spec validation passed', validate_args_context };
    throw new ModuleError(`The arguments do not fit their specification:\n${errors.join('\n')}`, {
      result: { argument_errors: errors, validate_args_context },
    });
  },
});

function faultsOfAll(spec: Data, find: (name: string) => Value | undefined, prefix: string, scope: Scope): string[] {
  if (!isDataDict(spec)) throw new InputError('A specification of arguments must be a dictionary');
  return [...spec].flatMap(([name, rules]) =>
    isDataDict(rules) ? faultsOf(`${prefix}${name}`, find(String(name)) ?? null, rules, scope) : [],
  );
}

function faultsOf(name: string, value: Value, rules: DataDict, scope: Scope): string[] {
  const rule = (key: string) => resolve(rules.get(key) ?? null, scope);
  if (value === null) return toBoolean(rule('required')) ? [`${name} is required`] : [];
  const isList = rule('type') === 'list';
  const type = str(rule(isList ? 'elements' : 'type'));
  const [choices, options] = [rule('choices'), rules.get('options')];
  return (isList ? list(anything()).parse(value) : [value]).flatMap((item) => {
    if (TYPES[type]?.().safeParse(item).success === false)
      return [`${name} must be of type ${type}, not ${repr(item)}`];
    if (Array.isArray(choices) && !choices.map(str).includes(str(item)))
      return [`${name} must be one of ${choices.map(str).join(', ')}, not ${repr(item)}`];
    return options && isDict(item) ? faultsOfAll(options, (key) => item.get(key), `${name}.`, scope) : [];
  });
}
