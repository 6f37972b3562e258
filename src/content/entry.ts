import { posix } from 'node:path';
import { at, InputError, InputErrors, type Origin, SlipwayError } from '../base/errors.ts';
import { shownUrl } from '../base/url.ts';
import type { Wanted } from '../host/ensure.ts';
import { parseMode } from '../host/mode.ts';
import type { Data, Template } from '../template/data.ts';
import { OMIT } from '../template/omit.ts';
import { repr, str } from '../template/python/str.ts';
import { holds, resolve, resolveLazily } from '../template/render.ts';
import type { Scope } from '../template/scope.ts';
import { type Dict, isDict, type Value } from '../template/value.ts';
import { fileNameOf, isUrl, parseUrl } from './download/address.ts';
import { isDigest } from './download/checksum-file.ts';
import { faultsOf, isTag, TAGS, type Tag, type WrittenEntry, writtenEntries } from './manifest.ts';

/** An entry for one host, with all its templates rendered. */
export interface Entry {
  readonly tag: Tag;
  /** A URL, or the name of a local file. */
  readonly source: string;
  /** The file that it places, or the directory that it unpacks into. */
  readonly path: string;
  /** A digest, or the URL of a checksum file. */
  readonly sha256: string | undefined;
  readonly wanted: Wanted;
  readonly restart: readonly string[];
  readonly strip: number;
  readonly include: readonly string[];
  readonly origin: Origin | undefined;
}

/** The entries whose conditions hold. All their faults are thrown together. */
export function renderManifest(manifest: Data, scope: Scope): Entry[] {
  const faults: SlipwayError[] = [];
  const entries = writtenEntries(manifest, (template) => open(template, scope)).flatMap((written) => {
    try {
      if (written instanceof InputError) throw written;
      return at(written.origin, () => (applies(written, scope) ? [renderEntry(written, scope)] : []));
    } catch (error) {
      if (!(error instanceof SlipwayError)) throw error;
      faults.push(...(error instanceof InputErrors ? error.errors : [error]));
      return [];
    }
  });
  faults.push(...clashes(entries));
  if (faults.length > 0) throw faults.length === 1 ? faults[0] : new InputErrors(faults);
  return entries;
}

/** A variable is taken as it is: a template's value is a copy, which no longer tells that the user wrote its keys. */
function open(template: Template, scope: Scope): Value {
  const name = /^\{\{\s*(\w+)\s*\}\}$/.exec(template.source)?.[1];
  return (name === undefined ? undefined : scope.get(name)) ?? resolveLazily(template, scope);
}

function applies({ fields, origin }: WrittenEntry, scope: Scope): boolean {
  return holds(fields.get('when') ?? true, scope, origin);
}

function renderEntry(written: WrittenEntry, scope: Scope): Entry {
  const fields: Dict = new Map();
  for (const [name, data] of written.fields) {
    const value = name === 'when' ? null : resolve(data, scope);
    if (value !== null && value !== OMIT && value !== '') fields.set(name, value);
  }
  const faults = faultsOf({ ...written, fields });
  const tag = fields.get('tag');
  if (faults.length > 0 || !isTag(tag)) throw new InputErrors(faults);

  const text = (name: string) => (fields.has(name) ? textOf(name, fields.get(name) ?? '') : undefined);
  const texts = (name: string) => [fields.get(name) ?? []].flat().map((item) => textOf(name, item));
  const prefix = () => text('source') ?? textOf('source', resolve(written.key ?? '', scope));
  const name = text('name');
  const source = TAGS[tag].from === 'local' ? (name ?? '') : urlOf(text('url') ?? joined(prefix(), name ?? ''));
  const fileName = tag === 'tar' || TAGS[tag].path === 'file' ? '' : posix.basename(name ?? fileNameOf(source));
  const mode = fields.get('mode') ?? TAGS[tag].mode;
  return {
    tag,
    source,
    path: placeOf(tag, text('path') ?? '', fileName),
    sha256: checksumOf(text('sha256')),
    wanted: {
      mode: mode === undefined ? mode : parseMode(typeof mode === 'number' ? mode : str(mode)),
      owner: text('owner'),
      group: text('group'),
    },
    restart: texts('restart'),
    strip: countOf(text('strip') ?? '0'),
    include: texts('include'),
    origin: written.origin,
  };
}

function textOf(field: string, value: Value): string {
  if (Array.isArray(value) || isDict(value))
    throw new InputError(`The field '${field}' must be text, not ${repr(value)}`);
  return str(value);
}

function joined(prefix: string, name: string): string {
  return /[/=]$/.test(prefix) ? prefix + name : `${prefix}/${name}`;
}

function urlOf(written: string): string {
  if (written.includes('{{')) {
    throw new InputError(`The source ${shownUrl(written)} holds a template that was not rendered`, {
      mend: "In a manifest that is built by an expression, put the source in the entry's 'source' field.",
    });
  }
  return parseUrl(isUrl(written) ? written : `https://${written}`).href;
}

function placeOf(tag: Tag, path: string, fileName: string): string {
  if (!path.startsWith('/')) throw new InputError(`The path '${path}' must start with a slash`);
  if (TAGS[tag].path === 'file' && path.endsWith('/')) {
    throw new InputError(`With the tag '${tag}', the path '${path}' must name the file, not its directory`);
  }
  return posix.resolve(path, fileName);
}

function checksumOf(written: string | undefined): string | undefined {
  const value = written?.trim().replace(/^sha256:/, '');
  if (value === undefined || isDigest(value, 'sha256')) return value?.toLowerCase();
  if (value.includes('/')) return urlOf(value);
  throw new InputError(`'${value}' is not a sha256`, { mend: 'Give 64 hex digits, or the URL of a checksum file.' });
}

function countOf(written: string): number {
  if (/^\d+$/.test(written)) return Number(written);
  throw new InputError(`The field 'strip' must be a whole number, not '${written}'`);
}

function clashes(entries: readonly Entry[]): InputError[] {
  const files = entries.filter(({ tag }) => tag !== 'tar');
  return files
    .filter((entry) => files.find(({ path }) => path === entry.path) !== entry)
    .map(({ path, origin }) => new InputError(`Two entries place ${path}`, { origin, mend: "Give one a 'when'." }));
}
