import { matchesWildcard } from '../../base/wildcard.ts';

/** OpenSSH's pattern lists: `*` and `?` are wildcards, and a match of a pattern that starts with `!` overrules the rest. */
export function matchesList(patterns: readonly string[], name: string): boolean {
  const matching = patterns.filter((pattern) => matches(pattern.replace(/^!/, ''), name));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

/** Brackets stand for themselves, as in `[host]:2222`. */
function matches(pattern: string, name: string): boolean {
  return /[*?]/.test(pattern) ? matchesWildcard(name, pattern.replaceAll('[', '[[]')) : pattern === name;
}
