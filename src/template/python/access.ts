import { fail } from '../errors.ts';
import { LazyDict } from '../lazy-dict.ts';
import { spendOnItems } from '../limits.ts';
import { defined, isUndefined, missing, orUndefined } from '../undefined.ts';
import { isDict, type Value } from '../value.ts';
import { repr } from './str.ts';
import { asInt, asKey, hasPairs, iterate, Tuple, tuple, typeName } from './types.ts';

/** A tuple whose items also have names, as `groupby` gives. */
export class Group extends Tuple {}

/** `target[key]` and `target.key`. What is not there is undefined, and so is anything inside that. */
export function getItem(target: Value, key: Value): Value {
  if (isUndefined(target)) return target;
  if (isUndefined(key)) return key;
  const found = find(target, key);
  if (found !== undefined) return found;
  const what = typeof key === 'string' ? 'attribute' : 'element';
  const keys = () => (isDict(target) ? target.keys() : []);
  return missing(`'${typeName(target)} object' has no ${what} ${repr(key)}`, String(key), keys);
}

function find(target: Value, key: Value): Value | undefined {
  if (typeof key === 'object' && (Array.isArray(key) || isDict(key))) return undefined;
  if (target instanceof LazyDict) return orUndefined(() => target.get(asKey(key)));
  if (isDict(target)) return target.get(asKey(key));
  if (target instanceof Group && typeof key === 'string') return target[['grouper', 'list'].indexOf(key)];
  const isSequence = Array.isArray(target) || typeof target === 'string';
  return isSequence && (typeof key === 'number' || typeof key === 'boolean')
    ? iterate(target).at(Number(key))
    : undefined;
}

/** Follows a filter's `attribute='a.b.0'`. None stands for the value itself. */
export function getPath(target: Value, path: Value): Value {
  if (typeof path !== 'string') return path === null ? target : getItem(target, path);
  return path.split('.').reduce((value, part) => getItem(value, /^\d+$/.test(part) ? Number(part) : part), target);
}

export function slice(target: Value, [start = null, stop = null, stride = null]: readonly Value[]): Value {
  if (isDict(defined(target))) fail('A dict cannot be sliced');
  const items = typeof target === 'string' && !hasPairs(target) ? target : iterate(target);
  const step = stride === null ? 1 : asInt(stride);
  if (step === 0) fail('The step of a slice cannot be zero');
  const [low, high] = step > 0 ? [0, items.length] : [-1, items.length - 1];
  const place = (bound: Value, otherwise: number) => {
    if (bound === null) return otherwise;
    const index = asInt(bound);
    return Math.min(Math.max(index < 0 ? index + items.length : index, low), high);
  };
  const [from, to] = [place(start, step > 0 ? low : high), place(stop, step > 0 ? high : low)];
  if (typeof items === 'string' && step === 1) return items.slice(from, to);
  spendOnItems(Math.max((to - from) / step, 0));
  const picked = Array.from({ length: Math.ceil((to - from) / step) }, (_, n) => items[from + n * step] ?? null);
  if (typeof target === 'string') return picked.join('');
  return target instanceof Tuple ? tuple(picked) : picked;
}
