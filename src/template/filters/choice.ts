import { type Builtin, type Builtins, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { getPath } from '../python/access.ts';
import { truthy } from '../python/compare.ts';
import { str } from '../python/str.ts';
import { asText, iterate, typeName } from '../python/types.ts';
import { applyTest } from '../tests/registry.ts';
import { defined, isUndefined } from '../undefined.ts';
import type { Value } from '../value.ts';

const orDefault = takes('default_value? boolean?', (value: Value, fallback = '', ifFalse = false) => {
  return isUndefined(value) || (truthy(ifFalse) && !truthy(value)) ? fallback : value;
});

export function toBool(value: Value): boolean {
  return /^(?:yes|on|true|1|1\.0)$/i.test(str(value));
}

function selecting(wanted: boolean, byAttribute: boolean): Builtin {
  return (value, { name, args, kwargs, scope }) => {
    const [path, test, ...rest] = byAttribute ? args : [null, ...args];
    if (path === undefined) fail(`'${name}' needs the name of an attribute`);
    const call = test === undefined ? undefined : { name: asText(test), args: rest, kwargs, scope };
    const passes = (subject: Value) => (call ? applyTest(subject, call) : truthy(subject));
    return truthy(value) ? iterate(value).filter((item) => passes(getPath(item, path)) === wanted) : [];
  };
}

/** Filters that decide between values. */
export const CHOICE_FILTERS: Builtins = {
  default: orDefault,
  d: orDefault,
  mandatory: takes('msg?', (value, message = null) =>
    isUndefined(value) && message ? fail(str(message)) : defined(value),
  ),
  ternary: takes('true_val false_val none_val?', (value, ifTrue, ifFalse, ifNone = null) => {
    if (value === null && ifNone !== null) return ifNone;
    return truthy(value) ? ifTrue : ifFalse;
  }),
  bool: plain(toBool),
  type_debug: plain(typeName),
  select: selecting(true, false),
  reject: selecting(false, false),
  selectattr: selecting(true, true),
  rejectattr: selecting(false, true),
};
