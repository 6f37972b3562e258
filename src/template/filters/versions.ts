import { type Builtins, takes } from '../builtin.ts';
import { compare, truthy } from '../python/compare.ts';
import { str } from '../python/str.ts';
import { iterate } from '../python/types.ts';
import { looseVersion } from '../tests/version.ts';
import type { Value } from '../value.ts';

const partsOf = (version: Value) => looseVersion(str(version)) ?? [];

export const VERSION_FILTERS: Builtins = {
  version_sort: takes('reverse?', (versions, reverse = false) =>
    iterate(versions).toSorted((one, other) => compare(partsOf(one), partsOf(other)) * (truthy(reverse) ? -1 : 1)),
  ),
};
