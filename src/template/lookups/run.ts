import { InputError } from '../../base/errors.ts';
import { allowOptions, Registry } from '../builtin.ts';
import { fail, TemplateError, UndefinedError } from '../errors.ts';
import { str } from '../python/str.ts';
import type { Scope } from '../scope.ts';
import { defined } from '../undefined.ts';
import type { Dict, Value } from '../value.ts';
import { FILE_LOOKUPS } from './files.ts';
import { LIST_LOOKUPS } from './lists.ts';
import type { Lookup } from './lookup.ts';
import { PASSWORD_LOOKUPS } from './password.ts';
import { SURROUNDING_LOOKUPS } from './surroundings.ts';
import { TABLE_LOOKUPS } from './tables.ts';
import { URL_LOOKUPS } from './url.ts';

export const LOOKUPS: Registry<Lookup> = new Registry<Lookup>('lookup', () => [
  LIST_LOOKUPS,
  FILE_LOOKUPS,
  PASSWORD_LOOKUPS,
  SURROUNDING_LOOKUPS,
  TABLE_LOOKUPS,
  URL_LOOKUPS,
]);

/** Runs a lookup, for `lookup()`, `query()` or a `with_*` loop. */
export function runLookup(name: string, terms: Value[], options: Dict, scope: Scope): Value[] {
  const lookup = LOOKUPS.get(name);
  allowOptions(name, options, ['errors', ...(lookup.options ?? [])]);
  const errors = str(options.get('errors') ?? 'strict');
  if (!['strict', 'warn', 'ignore'].includes(errors)) fail(`errors must be strict, warn or ignore, not '${errors}'`);
  try {
    return lookup.run(lookup.skipsUndefined ? terms : terms.map(defined), options, scope);
  } catch (error) {
    const isOwnFault = error instanceof TemplateError && !(error instanceof UndefinedError);
    if (errors !== 'strict' && (isOwnFault || error instanceof InputError)) return [];
    throw error;
  }
}
