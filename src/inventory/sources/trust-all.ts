import type { Origin } from '../../base/errors.ts';
import { type Data, trust } from '../../template/data.ts';
import { isDict, type Value } from '../../template/value.ts';
import { markVersions } from '../../template/versions.ts';

/** Opens every string in a value from the user's inventory to rendering. */
export function trustAll(value: Value, origin: Origin): Data {
  if (typeof value === 'string') return trust(value, origin);
  if (Array.isArray(value)) return value.map((item) => trustAll(item, origin));
  return isDict(value)
    ? new Map([...value].map(([key, item]) => [key, markVersions(key, trustAll(item, origin))]))
    : value;
}
