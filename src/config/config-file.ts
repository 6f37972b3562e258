import { InputError, type Origin } from '../base/errors.ts';
import { refuseLookAlikes, withoutQuoted } from '../base/look-alikes.ts';

export interface Entry {
  readonly section: string;
  readonly key: string;
  value: string;
  readonly origin: Origin;
}

export interface ConfigFile {
  readonly sections: readonly string[];
  readonly entries: readonly Entry[];
}

const COMMENT = /^\s*#.*|(?:^|\s);.*/;

/** Reads INI by Python's rules: `=` or `:`, keys in any case, indented lines continue a value, and only ` ;` ends one. */
export function parseConfigFile(text: string, file: string): ConfigFile {
  const entries: Entry[] = [];
  const sections: string[] = [];
  let open: { entry: Entry; indent: number } | undefined;

  for (const [index, raw] of text.split('\n').entries()) {
    const line = raw.replace(COMMENT, '').trim();
    if (!line) continue;
    const indent = raw.search(/\S/);
    const header = /^\[(.+)\]/.exec(line)?.[1];
    if (open && indent > open.indent) {
      open.entry.value = `${open.entry.value}\n${line}`.trim();
    } else if (header) {
      refuseLookAlikes(header, { file, line: index + 1 });
      sections.push(header);
      open = undefined;
    } else {
      open = { entry: parseEntry(line, sections.at(-1), { file, line: index + 1 }), indent };
      refuseRepeat(open.entry, entries);
      entries.push(open.entry);
    }
  }
  return { sections, entries };
}

function parseEntry(line: string, section: string | undefined, origin: Origin): Entry {
  const [, key, value = ''] = /^([^=:]+)[=:](.*)$/.exec(line) ?? [];
  if (!key) {
    throw new InputError('This line is neither a [section] nor a setting', {
      origin,
      mend: "Write 'name = value', or start a comment with #.",
    });
  }
  if (!section) {
    throw new InputError('This setting is outside any section', { origin, mend: 'Put a line [defaults] above it.' });
  }
  for (const part of [key, value]) refuseLookAlikes(withoutQuoted(part.trim()), origin);
  return { section, key: key.trim().toLowerCase(), value: value.trim(), origin };
}

function refuseRepeat({ section, key, origin }: Entry, earlier: readonly Entry[]): void {
  const first = earlier.find((entry) => entry.section === section && entry.key === key);
  if (!first) return;
  throw new InputError(`${key} is set twice in [${section}]`, {
    origin,
    mend: `Remove this line or line ${first.origin.line}.`,
  });
}
