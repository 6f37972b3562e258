import type { Origin } from '../base/errors.ts';
import type { Key, Value } from './value.ts';

/** Text with Jinja in it, written by the user. Only this is ever rendered, so text from a host cannot be. */
export class Template {
  constructor(
    readonly source: string,
    readonly origin?: Origin,
  ) {}
}

/** A value as the user wrote it, which may hold templates at any depth. */
export type Data = Value | Template | Data[] | DataDict;
export type DataDict = Map<Key, Data>;

/** Marks text from the user's own files or command line as open to rendering. */
export function trust(text: string, origin?: Origin): string | Template {
  return /\{[{%#]/.test(text) ? new Template(text, origin) : text;
}

export function isDataDict(data: Data | undefined): data is DataDict {
  return data instanceof Map;
}

type Container = DataDict | readonly Data[];

const origins = new WeakMap<Container, { readonly own: Origin; readonly entries: ReadonlyMap<Key, Origin> }>();

export function setOrigins(container: Container, own: Origin, entries: ReadonlyMap<Key, Origin>): void {
  origins.set(container, { own, entries });
}

/** Where a list or dict that was read from a file starts, or where its entry with this index or key does. */
export function originOf(container: Container, key?: Key): Origin | undefined {
  const known = origins.get(container);
  return (key === undefined ? undefined : known?.entries.get(key)) ?? known?.own;
}
