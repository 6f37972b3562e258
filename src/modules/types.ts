import * as z from 'zod';
import { parseMode } from '../host/mode.ts';
import type { Data } from '../template/data.ts';
import { loads } from '../template/python/json.ts';
import { str } from '../template/python/str.ts';
import { type Dict, Float, isDict, type Value } from '../template/value.ts';

// The types of modules' parameters. Each converts what it is given as Ansible does: `yes` is true, and `80` is text if need be.

function converted<Type extends z.ZodType>(type: Type, convert: (value: Value) => unknown) {
  return z.preprocess((value: Value | undefined) => (value === undefined ? value : convert(value)), type);
}

const asText = (value: Value) => (value === null ? '' : str(value));

export const text = () => converted(z.string(), asText);

/** A path on the host, in which `~` and `$VARIABLE` are expanded. */
export const path = () => converted(z.string().min(1, 'must not be empty'), asText).meta({ format: 'path' });

export const choice = <const Choices extends readonly string[]>(...choices: Choices) =>
  converted(z.enum(choices), (value) => {
    // YAML reads the choices `yes` and `no` as booleans.
    const word = typeof value === 'boolean' ? choices.find((each) => toBoolean(each) === value) : undefined;
    return word ?? asText(value);
  });

export const flag = () => converted(z.boolean('must be true or false'), (value) => toBoolean(value) ?? value);

export const integer = () => converted(z.int('must be a whole number'), asNumber);

export const number = () => converted(z.number('must be a number'), asNumber);

export const mode = () =>
  converted(z.union([z.number(), z.string()]), (value) => parseMode(typeof value === 'number' ? value : asText(value)));

/** A list, one item, or items with commas between them. */
export const list = <Item extends z.ZodType>(item: Item) =>
  converted(z.array(item), (value) => {
    if (Array.isArray(value)) return [...value];
    return typeof value === 'string' ? value.split(',').filter((each) => each !== '') : [value];
  });

export const dict = () =>
  converted(z.custom<Dict>(isDict, 'must be a dictionary'), asDict).meta({ format: 'dictionary' });

/** A dictionary with known keys. */
export const options = <Shape extends z.ZodRawShape>(shape: Shape) =>
  converted(z.strictObject(shape), (value) => {
    const fields = asDict(value);
    return isDict(fields) ? Object.fromEntries([...fields].filter(([, field]) => field !== null)) : fields;
  });

export const anything = () => z.custom<Value>((value) => value !== undefined);

/** For a parameter that the module declares `unrendered`. */
export const written = () => z.custom<Data>((data) => data !== undefined);

export function toBoolean(value: Value): boolean | undefined {
  const word = asText(value).trim().toLowerCase();
  if (['true', 'yes', 'on', 'y', 't', '1', '1.0'].includes(word)) return true;
  return ['false', 'no', 'off', 'n', 'f', '0', '0.0'].includes(word) ? false : undefined;
}

function asNumber(value: Value): Value {
  if (value instanceof Float) return value.value;
  return typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
}

function asDict(value: Value): Value {
  return typeof value === 'string' && value.trimStart().startsWith('{') ? loads(value) : value;
}
