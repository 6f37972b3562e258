import { str } from '../template/python/str.ts';
import type { Scope } from '../template/scope.ts';

/** A variable as text, unless it is empty. */
export function setting(scope: Scope, name: string): string | undefined {
  return str(scope.get(name) ?? '') || undefined;
}
