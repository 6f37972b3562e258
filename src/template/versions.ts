import { type Data, type DataDict, isDataDict } from './data.ts';
import { Float, type Key } from './value.ts';

const VERSION_NAME = /version|release|revision|packages|(?:^|[_-])(?:ver|minor|tag|k8s|kube|kubernetes)s?$/i;

/** Under a name such as `docker_version`, 1.30 keeps its zero in text. Any other number is printed as Ansible prints it. */
export function markVersions(name: Key, data: Data): Data {
  return typeof data === 'object' && VERSION_NAME.test(String(name)) ? marked(data) : data;
}

const seen = new WeakSet<object>();

/** In place, since a list or dict knows its origin by its identity. */
function marked(data: Data): Data {
  if (data instanceof Float) return new Float(data.value, data.written, true);
  if (Array.isArray(data) && isNew(data)) markItems(data);
  else if (isDataDict(data) && isNew(data)) markEntries(data);
  return data;
}

function markItems(list: Data[]): void {
  for (const [index, item] of list.entries()) list[index] = marked(item);
}

function markEntries(dict: DataDict): void {
  for (const [key, item] of dict) dict.set(key, marked(item));
}

/** Aliases share a list or dict, and names within names would visit it again. */
function isNew(container: object): boolean {
  return !seen.has(container) && Boolean(seen.add(container));
}
