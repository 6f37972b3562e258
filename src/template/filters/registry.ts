import { allowOptions, type Builtin, type Call, Registry } from '../builtin.ts';
import { fail } from '../errors.ts';
import { getPath } from '../python/access.ts';
import { truthy } from '../python/compare.ts';
import { asText, iterate } from '../python/types.ts';
import { gather, made } from '../size.ts';
import { isUndefined, NO_ELSE } from '../undefined.ts';
import type { Value } from '../value.ts';
import { CHOICE_FILTERS } from './choice.ts';
import { DICT_FILTERS } from './dicts.ts';
import { ENCODING_FILTERS } from './encoding.ts';
import { FORMAT_FILTERS } from './formats.ts';
import { IP_FILTERS } from './ip.ts';
import { KUBEADM_FILTERS } from './kubeadm.ts';
import { LIST_FILTERS } from './lists.ts';
import { NUMBER_FILTERS } from './numbers.ts';
import { PATH_FILTERS } from './paths.ts';
import { RANDOM_FILTERS } from './random.ts';
import { REGEX_FILTERS } from './regex.ts';
import { TEXT_FILTERS } from './text.ts';
import { VERSION_FILTERS } from './versions.ts';
import { WEB_FILTERS } from './web.ts';

/** Applies a filter, or takes an attribute, of each item. It lives here because it reaches the other filters by name. */
function map(value: Value, { args: [name, ...args], kwargs, scope }: Call): Value {
  const items = truthy(value) ? iterate(value) : [];
  if (name !== undefined)
    return gather(items, (item) => applyFilter(item, { name: asText(name), args, kwargs, scope }));
  allowOptions('map', kwargs, ['attribute', 'default']);
  const path = kwargs.get('attribute') ?? fail("'map' needs the name of a filter, or attribute=");
  const fallback = kwargs.get('default') ?? null;
  return items
    .map((item) => getPath(item, path))
    .map((item) => (fallback !== null && isUndefined(item) ? fallback : item));
}

export const FILTERS: Registry<Builtin> = new Registry<Builtin>('filter', () => [
  { map },
  CHOICE_FILTERS,
  DICT_FILTERS,
  ENCODING_FILTERS,
  FORMAT_FILTERS,
  IP_FILTERS,
  KUBEADM_FILTERS,
  LIST_FILTERS,
  NUMBER_FILTERS,
  PATH_FILTERS,
  RANDOM_FILTERS,
  REGEX_FILTERS,
  TEXT_FILTERS,
  VERSION_FILTERS,
  WEB_FILTERS,
]);

const SEES_UNDEFINED = /^(?:ansible\.builtin\.)?(?:default|d|mandatory)$/;

/** What is undefined passes through a filter unchanged, so that a later `default` can still replace it. */
export function applyFilter(value: Value, call: Call): Value {
  const filter = FILTERS.get(call.name);
  if (isUndefined(value) && !SEES_UNDEFINED.test(call.name)) return value === NO_ELSE ? filter('', call) : value;
  const result = filter(value, call);
  return result === value ? result : made(result);
}
