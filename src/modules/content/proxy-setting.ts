import type { Supply } from '../../content/install/obtain.ts';
import { str } from '../../template/python/str.ts';
import { asDict } from '../../template/python/types.ts';
import type { Scope } from '../../template/scope.ts';

/** The variable `content_proxy`, unless it is empty. */
export function proxySetting(scope: Scope): Supply['proxy'] {
  const variables = [...asDict(scope.get('content_proxy') ?? new Map())];
  if (variables.length === 0) return undefined;
  return Object.fromEntries(variables.map(([name, value]) => [str(name), str(value)]));
}
