import { InputError } from '../../base/errors.ts';
import { actionOf, type Leaf, type Loop } from '../../playbook/tree.ts';
import { UndefinedError } from '../../template/errors.ts';
import type { LayeredScope } from '../../template/layered-scope.ts';
import { runLookup } from '../../template/lookups/run.ts';
import { typeName } from '../../template/python/types.ts';
import { resolve } from '../../template/render.ts';
import { type Dict, isDict, toDict, type Value } from '../../template/value.ts';

/** Where with_first_found looks in a role, if not in files/. */
const FOLDERS: Readonly<Record<string, string>> = { include_vars: 'vars', template: 'templates' };

export function itemsOf({ items, lookup }: Loop, leaf: Leaf, scope: LayeredScope): Value[] {
  if (lookup === 'first_found')
    return runLookup(lookup, definedOf(items, scope), toDict({ subdir: FOLDERS[actionOf(leaf)] }), scope);
  const value = resolve(items, scope);
  if (lookup === 'items' && isDict(value)) return [...value.keys()];
  if (lookup) return runLookup(lookup, Array.isArray(value) ? value : [value], new Map(), scope);
  if (Array.isArray(value)) return value;
  throw new InputError(`'loop' needs a list, not a ${typeName(value)}`, {
    mend: 'Use `dict2items` for a dictionary, and `query` rather than `lookup`.',
  });
}

/** with_first_found passes over a name that has an undefined variable in it. */
function definedOf(items: Loop['items'], scope: LayeredScope): Value[] {
  return (Array.isArray(items) ? items : [items]).flatMap((item) => {
    try {
      if (!(item instanceof Map)) return resolve(item, scope);
      const fields = [...item].map(
        ([key, field]) => [key, Array.isArray(field) ? definedOf(field, scope) : resolve(field, scope)] as const,
      );
      return new Map(fields);
    } catch (error) {
      if (error instanceof UndefinedError) return [];
      throw error;
    }
  });
}

export function loopVariables(
  { variable, indexVariable }: Loop,
  all: Value[],
  index: number,
  { isExtended, hasAllItems }: Record<'isExtended' | 'hasAllItems', boolean>,
): Dict {
  const variables = toDict({ [variable]: all[index] ?? null, ansible_loop_var: variable });
  if (indexVariable) variables.set(indexVariable, index).set('ansible_index_var', indexVariable);
  if (!isExtended) return variables;
  const { length } = all;
  const place = { index: index + 1, index0: index, revindex: length - index, revindex0: length - index - 1 };
  const around = { first: index === 0, last: index === length - 1, previtem: all[index - 1], nextitem: all[index + 1] };
  const details = toDict({ ...place, ...around, length });
  return variables.set('ansible_loop', hasAllItems ? details.set('allitems', all) : details);
}

/** Those of an item's result, without its other fields, which would hide variables such as `msg` or `dest`. */
export function loopVariablesIn(result: Dict): Dict {
  const names = [result.get('ansible_loop_var'), result.get('ansible_index_var'), 'ansible_loop'];
  return new Map([...result].filter(([field]) => names.includes(field)));
}
