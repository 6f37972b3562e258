import { type DataDict, isDataDict } from './data.ts';

/** Lays `source` over `target`. Dicts inside either are shared between hosts, so they are copied and never changed. */
export function mergeInto(target: DataDict, source: DataDict, behaviour: 'replace' | 'merge'): DataDict {
  for (const [key, value] of source) {
    const old = behaviour === 'merge' ? target.get(key) : undefined;
    target.set(key, isDataDict(old) && isDataDict(value) ? mergeInto(new Map(old), value, behaviour) : value);
  }
  return target;
}
