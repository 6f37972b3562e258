import { type Builtin, type Call, plain, Registry } from '../builtin.ts';
import { FILTERS } from '../filters/registry.ts';
import { str } from '../python/str.ts';
import { defined, isUndefined } from '../undefined.ts';
import type { Value } from '../value.ts';
import { PATH_TESTS } from './paths.ts';
import { RESULT_TESTS } from './results.ts';
import { TEXT_TESTS } from './text.ts';
import { VALUE_TESTS } from './values.ts';
import { VERSION_TESTS } from './version.ts';

export const TESTS: Registry<Builtin<Value, boolean>> = new Registry<Builtin<Value, boolean>>('test', () => [
  VALUE_TESTS,
  PATH_TESTS,
  RESULT_TESTS,
  TEXT_TESTS,
  VERSION_TESTS,
  {
    defined: plain((value) => !isUndefined(value)),
    undefined: plain(isUndefined),
    filter: plain((name) => FILTERS.find(str(name)) !== undefined),
    test: plain((name) => TESTS.find(str(name)) !== undefined),
  },
]);

/** Tests of what a value is, which simply fail for an undefined one. Any other test of it is an error. */
const ACCEPTS_UNDEFINED = /^(?:defined|undefined|none|string|number|integer|float|boolean|true|false|mapping|sameas)$/;

export function applyTest(value: Value, call: Call): boolean {
  const accepted = isUndefined(value) && ACCEPTS_UNDEFINED.test(call.name.replace('ansible.builtin.', ''));
  return TESTS.get(call.name)(accepted ? value : defined(value), call);
}
