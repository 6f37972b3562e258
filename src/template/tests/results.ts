import { plain } from '../builtin.ts';
import { truthy } from '../python/compare.ts';
import { iterate, wrongType } from '../python/types.ts';
import { type Dict, isDict, type Value } from '../value.ts';
import { named, type Test, type Tests } from './values.ts';

function resultOf(value: Value): Dict {
  return isDict(value) ? value : wrongType("a task's registered result", value);
}

function flag(name: string, wanted = true, otherwise = false): Test {
  return plain((value) => truthy(resultOf(value).get(name) ?? otherwise) === wanted);
}

function isChanged(value: Value): boolean {
  const result = resultOf(value);
  return result.has('changed')
    ? truthy(result.get('changed') ?? false)
    : iterate(result.get('results') ?? [])
        .filter(isDict)
        .some(isChanged);
}

/** Tests of what a task registered. */
export const RESULT_TESTS: Tests = {
  ...named('failed failure', flag('failed')),
  ...named('succeeded success successful', flag('failed', false)),
  ...named('changed change', plain(isChanged)),
  ...named('skipped skip', flag('skipped')),
  unreachable: flag('unreachable'),
  reachable: flag('unreachable', false),
  timedout: flag('timedout'),
  started: flag('started', true, true),
  finished: flag('finished', true, true),
};
