// apt's one-line format: `deb [OPTIONS] URL SUITE COMPONENTS... # comment`.

export interface SourceLine {
  /** With single spaces, and without the comment. */
  readonly source: string;
  readonly isEnabled: boolean;
}

/** Undefined for a line that is no source, not even one that is commented out. */
export function parseSourceLine(line: string): SourceLine | undefined {
  const [, hash, source] = /^\s*(#?)\s*(deb(?:-src)?\s+[^#\s][^#]*)/.exec(line) ?? [];
  return source ? { source: source.trim().split(/\s+/).join(' '), isEnabled: !hash } : undefined;
}

export function hasSource(text: string, source: string): boolean {
  return text.split('\n').some((line) => isLineOf(line, source, true));
}

/** Takes the `#` from the first line that has the source commented out. */
export function withEnabled(text: string, source: string): string {
  const lines = text.split('\n');
  const first = lines.findIndex((line) => isLineOf(line, source, false));
  return lines.map((line, index) => (index === first ? line.replace(/^\s*#\s*/, '') : line)).join('\n');
}

export function withAdded(text: string, source: string): string {
  return `${text}${text === '' || text.endsWith('\n') ? '' : '\n'}${source}\n`;
}

export function without(text: string, source: string): string {
  return text
    .split('\n')
    .filter((line) => !isLineOf(line, source, true))
    .join('\n');
}

function isLineOf(line: string, source: string, isEnabled: boolean): boolean {
  const found = parseSourceLine(line);
  return found?.source === source && found.isEnabled === isEnabled;
}

/** The name that Ansible gives a source's file: the words of its URL, without the scheme and the login. */
export function fileNameFor(source: string): string {
  const [, url = ''] = source.replace(/\[[^\]]*\]/g, '').split(/\s+/);
  return nameOf(url.replace(/^.*?\w+:\/\//, '').replace(/^.*@/, ''));
}

export const nameOf = (text: string) => (text.match(/[A-Za-z\d]+/g) ?? []).join('_');
