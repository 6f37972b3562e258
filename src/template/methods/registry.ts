import { type Call, Registry } from '../builtin.ts';
import { fail } from '../errors.ts';
import { typeName } from '../python/types.ts';
import { grown, made } from '../size.ts';
import { isDict, type Value } from '../value.ts';
import { DICT_METHODS } from './dict.ts';
import { LIST_METHODS } from './list.ts';
import { STRING_METHODS } from './string.ts';

const strings = new Registry('string method', () => [STRING_METHODS]);
const lists = new Registry('list method', () => [LIST_METHODS]);
const dicts = new Registry('dict method', () => [DICT_METHODS]);

const ADDS = /^(?:append|extend|insert|update|setdefault|__setitem__)$/;

export function callMethod(target: Value, call: Call): Value {
  const result = dispatch(target, call);
  if (!ADDS.test(call.name) || !(Array.isArray(target) || isDict(target))) return made(result);
  grown(target, [...call.args, ...call.kwargs.values()]);
  return result;
}

/** These are all the methods that a template can call. */
function dispatch(target: Value, call: Call): Value {
  if (typeof target === 'string') return strings.get(call.name)(target, call);
  if (Array.isArray(target)) return lists.get(call.name)(target, call);
  if (isDict(target)) return dicts.get(call.name)(target, call);
  return fail(
    `A value of type ${typeName(target)} has no method '${call.name}'`,
    'Convert it first, as with `| string`.',
  );
}
