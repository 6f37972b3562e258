import { InputError, type Origin, type SlipwayError } from '../base/errors.ts';
import { didYouMean } from '../base/suggest.ts';
import { type Data, type DataDict, isDataDict, originOf, Template, trust } from '../template/data.ts';
import { LazyDict } from '../template/lazy-dict.ts';
import { str } from '../template/python/str.ts';

/** What each tag means: where its source is, what `path` names, and the mode of what it places. */
export const TAGS = {
  tar: { from: 'download', path: 'directory', mode: undefined },
  install: { from: 'download', path: 'file', mode: 0o755 },
  service: { from: 'download', path: 'directory', mode: 0o644 },
  plain: { from: 'download', path: 'directory', mode: 0o644 },
  file: { from: 'local', path: 'directory', mode: 0o644 },
  j2t: { from: 'local', path: 'file', mode: 0o644 },
} as const;

export type Tag = keyof typeof TAGS;

const FIELDS = 'tag name path source url sha256 mode owner group when restart strip include'.split(' ');

/** An entry as the user wrote it. */
export interface WrittenEntry {
  /** Its key, in the map form. */
  readonly key: Data | undefined;
  readonly fields: DataDict;
  readonly origin: Origin | undefined;
}

type Place = Omit<WrittenEntry, 'fields'>;

/** The faults that show without a host's variables. */
export function checkManifest(data: Data): SlipwayError[] {
  return writtenEntries(data, () => null).flatMap((entry) => (entry instanceof InputError ? entry : faultsOf(entry)));
}

/** @param open Gives the value of a template that stands for an entry or for several. */
export function writtenEntries(manifest: Data, open: (template: Template) => Data): (WrittenEntry | InputError)[] {
  function walk(data: Data, place: Place, isTop: boolean): (WrittenEntry | InputError)[] {
    if (data === null) return [];
    if (data instanceof Template) return walk(open(data), { ...place, origin: data.origin ?? place.origin }, isTop);
    const within = (container: DataDict | Data[], key: Parameters<typeof originOf>[1]) =>
      originOf(container, key) ?? place.origin;
    if (Array.isArray(data))
      return data.flatMap((item, at) => walk(item, { ...place, origin: within(data, at) }, false));
    if (!isDataDict(data)) return [notAnEntry(place)];
    if (place.key !== undefined || !(isTop || isKeyed(data))) return [{ ...place, fields: data }];
    return [...data].flatMap(([key, value]) => {
      const written = isWritten(data) ? trust(str(key), within(data, key)) : str(key);
      return walk(value, { key: written, origin: within(data, key) }, false);
    });
  }
  return walk(manifest, { key: undefined, origin: undefined }, true);
}

/** It is from the user's own files, directly or as a variable. Any other key may be a host's text, and is never rendered. */
function isWritten(dict: DataDict): boolean {
  return originOf(dict) !== undefined || dict instanceof LazyDict;
}

function isKeyed(item: DataDict): boolean {
  return item.size === 1 && !FIELDS.some((field) => item.has(field));
}

function notAnEntry({ origin }: Place): InputError {
  return new InputError('A manifest is a list of entries, or a map from sources to entries', {
    origin,
    mend: 'Write an entry as { name: FILE, path: PATH, tag: TAG }.',
  });
}

/** A field that is still a template is taken to be sound. */
export function faultsOf({ key, fields, origin }: WrittenEntry): InputError[] {
  const faults: InputError[] = [];
  const fault = (field: string, message: string, mend?: string) =>
    faults.push(new InputError(message, { origin: originOf(fields, field) ?? origin, mend }));
  const has = (field: string) => (fields.get(field) ?? '') !== '';

  for (const field of [...fields.keys()].map(String).filter((name) => !FIELDS.includes(name))) {
    const mend = didYouMean(field, FIELDS) ?? `The fields are: ${FIELDS.join(', ')}.`;
    fault(field, `A manifest entry has no field '${field}'`, mend);
  }
  const needed = has('url') ? ['tag', 'path'] : ['tag', 'path', 'name'];
  for (const field of needed.filter((name) => !has(name))) fault(field, `This manifest entry needs a '${field}'`);

  const tag = fields.get('tag');
  if (tag instanceof Template || !has('tag')) return faults;
  if (!isTag(tag)) {
    const [word, tags] = [String(tag), Object.keys(TAGS)];
    fault('tag', `There is no tag '${word}'`, didYouMean(word, tags) ?? `The tags are: ${tags.join(', ')}.`);
    return faults;
  }
  const isDownload = TAGS[tag].from === 'download';
  const misplaced = [...(isDownload ? [] : ['url', 'sha256']), ...(tag === 'tar' ? [] : ['strip', 'include'])];
  for (const field of misplaced.filter(has)) fault(field, `The field '${field}' does not go with the tag '${tag}'`);
  if (isDownload && key === undefined && !has('url') && !has('source')) {
    fault('tag', `An entry with the tag '${tag}' needs a 'source' or a 'url'`);
  }
  if (has('url') && has('source')) fault('url', "An entry takes a 'source' or a 'url', not both");
  return faults;
}

export function isTag(value: unknown): value is Tag {
  return typeof value === 'string' && Object.hasOwn(TAGS, value);
}
