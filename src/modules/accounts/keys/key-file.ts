import { ended, linesOf } from '../../files/edit/lines.ts';

/** One line of an authorized_keys file. */
export interface Key {
  readonly options: readonly string[];
  readonly type: string;
  readonly blob: string;
  readonly comment: string;
}

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const TYPE = String.raw`(?:sk-)?(?:ssh|ecdsa|rsa)-[\w@.-]+`;
const KEY = new RegExp(String.raw`^(?:((?:${QUOTED}|[^\s"])+)\s+)??(${TYPE})\s+(\S+)\s*(.*)$`);
const OPTION = new RegExp(`(?:${QUOTED}|[^,"])+`, 'g');

export const parseOptions = (text: string) => (text.match(OPTION) ?? []).map((option) => option.trim());

export function parseKey(line: string): Key | undefined {
  const [, options = '', type, blob, comment = ''] = KEY.exec(line.trim()) ?? [];
  return type && blob && !options.startsWith('#') ? { options: parseOptions(options), type, blob, comment } : undefined;
}

function formatKey({ options, type, blob, comment }: Key): string {
  return `${options.length > 0 ? `${options.join()} ` : ''}${type} ${blob} ${comment}\n`;
}

const essenceOf = (key: Key) => formatKey({ ...key, options: key.options.toSorted() });

export function withoutKeys(text: string, keys: readonly Key[]): string {
  const blobs = keys.map(({ blob }) => blob);
  return linesOf(text)
    .filter((line) => !blobs.includes(parseKey(line)?.blob ?? ''))
    .join('');
}

/** A key that is there with other options or another comment is replaced, and moves to the end. */
export function withKeys(text: string, keys: readonly Key[], { exclusive }: { exclusive: boolean }): string {
  const wanted = new Map(keys.map((key) => [key.blob, key]));
  const found = new Set<string>();
  const kept = linesOf(text).filter((line) => {
    const key = parseKey(line);
    const match = key && wanted.get(key.blob);
    if (!match) return !exclusive;
    return essenceOf(match) === essenceOf(key) && found.add(key.blob);
  });
  const added = [...wanted.values()].filter(({ blob }) => !found.has(blob)).map(formatKey);
  return (added.length > 0 ? [...kept.map(ended), ...added] : kept).join('');
}
