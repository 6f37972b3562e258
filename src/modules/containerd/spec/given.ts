import { isDict, type Value } from '../../../template/value.ts';

/** A setting, unless it is empty. The number 0 is not: it names a CPU. */
export function given(value: Value | undefined): Value | undefined {
  const isEmpty = value === '' || (Array.isArray(value) && value.length === 0) || (isDict(value) && value.size === 0);
  return isEmpty || value === null ? undefined : value;
}
