import type { Plain, Value } from '../../template/value.ts';

/** Facts by their names, without the `ansible_` prefix. */
export type Facts = Record<string, Plain>;

/** Starts a section of the probe's output, and is followed by the section's name. */
const SEPARATOR = '\x1e';

/** All that the probe saw on a host. */
export class Snapshot {
  constructor(
    readonly files: ReadonlyMap<string, string>,
    readonly sections: ReadonlyMap<string, string>,
    /** In an offline plan, the facts that the inventory states. */
    readonly stated?: (fact: string) => Value | undefined,
  ) {}

  /** Empty where the file is missing or may not be read. */
  file(path: string): string {
    return this.files.get(path)?.trim() ?? '';
  }

  section(name: string): string {
    return this.sections.get(name)?.trim() ?? '';
  }

  /** Whether the host has one of the paths or programs that the probe tests for. */
  has(name: string): boolean {
    return this.section('present').split('\n').includes(name);
  }
}

export function parseSnapshot(stdout: string): Snapshot {
  const sections = new Map<string, string>();
  for (const part of stdout.split(SEPARATOR).slice(1)) {
    const [name, text] = splitAt(part, '\n');
    sections.set(name, text);
  }
  const files = new Map<string, string>();
  for (const line of sections.get('files')?.split('\n') ?? []) {
    const [path, text] = splitAt(line, ':');
    files.set(path, `${files.get(path) ?? ''}${text}\n`);
  }
  return new Snapshot(files, sections);
}

/** What is before the first `separator`, and what is after it. */
export function splitAt(text: string, separator: string): [string, string] {
  const index = text.indexOf(separator);
  return index < 0 ? [text, ''] : [text.slice(0, index), text.slice(index + separator.length)];
}

/** The words of each line that has any. */
export function rows(text: string): string[][] {
  return text.split('\n').flatMap((line) => (line.trim() ? [line.trim().split(/\s+/)] : []));
}

/** Lines of `key=value` or `key: value`, without the quotes around values. */
export function fields(text: string, separator: '=' | ':'): Record<string, string | undefined> {
  const pairs = text.split('\n').map((line) => splitAt(line, separator));
  return Object.fromEntries(pairs.map(([key, value]) => [key.trim(), value.trim().replace(/^(["'])(.*)\1$/, '$2')]));
}
