import type { Scope } from '../scope.ts';
import type { Dict, Value } from '../value.ts';

export interface Lookup {
  /** The keyword arguments that it takes. */
  readonly options?: readonly string[];
  readonly skipsUndefined?: boolean;
  run(terms: Value[], options: Dict, scope: Scope): Value[];
}

export type Lookups = Readonly<Record<string, Lookup>>;

/** Splits a term such as `path length=8 chars=digits` into its plain words and its settings. */
export function splitSettings(term: string): { words: string[]; settings: Dict } {
  const words: string[] = [];
  const settings: Dict = new Map();
  for (const word of term.match(/(?:"[^"]*"|'[^']*'|[^\s"']+|["'])+/g) ?? []) {
    const [, name, value = ''] = /^(\w+)=(.*)$/.exec(word) ?? [];
    if (name) settings.set(name, value.replace(/^(["'])(.*)\1$/, '$2'));
    else words.push(word);
  }
  return { words, settings };
}
