export const hasWildcard = (text: string) => /[*?[]/.test(text);

/** A shell's `*`, `?` and `[set]`, over text that is not a path. Any other character stands for itself. */
export function wildcardRegex(pattern: string): RegExp {
  const source = pattern.replace(/\*+|\[(!?)([^\]]+)\]|\W/g, (token, negated?: string, set?: string) => {
    if (set) return `[${negated ? '^' : ''}${membersOf(set)}]`;
    if (token.startsWith('*')) return '.*';
    return token === '?' ? '.' : `\\${token}`;
  });
  return new RegExp(`^${source}$`, 's');
}

export function matchesWildcard(text: string, pattern: string): boolean {
  return hasWildcard(pattern) ? wildcardRegex(pattern).test(text) : text === pattern;
}

/** A range that runs backwards is empty. */
function membersOf(set: string): string {
  const literal = (character: string) => character.replace(/\W/, '\\$&');
  return set.replace(/(.)(?:-(.))?/gs, (_, first: string, last = first) =>
    first <= last ? `${literal(first)}-${literal(last)}` : '',
  );
}
