export const hasWildcard = (text: string) => /[*?[]/.test(text);

/** A shell's `*`, `?` and `[...]`, over text that is not a path. */
export function matchesWildcard(text: string, pattern: string): boolean {
  if (!hasWildcard(pattern)) return text === pattern;
  const source = pattern.replace(/\[(!?)((?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d|[\w.+])+)\]|\W/g, (mark, not, set) => {
    if (set) return `[${not ? '^' : ''}${set}]`;
    return mark === '*' ? '.*' : mark === '?' ? '.' : `\\${mark}`;
  });
  return new RegExp(`^${source}$`, 's').test(text);
}
