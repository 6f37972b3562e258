import { isIPv6 } from 'node:net';
import { InputError, messageOf } from '../base/errors.ts';
import { hasWildcard, wildcardTest } from '../base/wildcard.ts';
import { compileRegex } from '../template/python/regex.ts';

export interface Match {
  readonly hosts: string[];
  /** The parts of the pattern that name no host and no group. */
  readonly unmatched: string[];
}

interface Names {
  readonly groups: ReadonlyMap<string, readonly string[]>;
  readonly hosts: ReadonlyMap<string, unknown>;
  /** The host that stands for the controller, if this is one of its names. */
  localhost(name: string): string | undefined;
}

/** Brackets hold at most 255 characters, so that those that are never closed cost little. */
const TERM = /(?:[^\s:[\]]+|\[[^\]]{0,255}\])+/g;
const SUBSCRIPT = /^([^~].*)\[(?:(-?\d+)|(\d*):(\d*)|(\d+)-(\d*))\]$/;

/** Wherever they stand in a pattern, plain terms are joined first, then `&` terms narrow, then `!` terms take away. */
export function matchPattern(pattern: string | readonly string[], names: Names): Match {
  const terms = [pattern].flat().flatMap((each) => splitPattern(each, names));
  const unmatched = new Set<string>();
  const hostsOf = (term: string): readonly string[] => {
    const found = selected(term, names);
    if (!found) unmatched.add(term);
    return found ?? [];
  };

  const plain = terms.filter((term) => !/^[&!]/.test(term));
  const joined = plain.length === 0 && terms.length > 0 ? ['all'] : plain;
  let hosts = [...new Set(joined.flatMap((term) => (names.hosts.has(term) ? [term] : hostsOf(term))))];
  for (const term of terms.filter((each) => /^[&!]/.test(each))) {
    const others = new Set(hostsOf(term.slice(1)));
    hosts = hosts.filter((host) => others.has(host) === term.startsWith('&'));
  }
  return { hosts, unmatched: [...unmatched] };
}

function splitPattern(pattern: string, names: Names): string[] {
  if (pattern.includes(',')) return pattern.split(',').flatMap((term) => term.trim() || []);
  if (isIPv6(pattern) || names.hosts.has(pattern)) return [pattern];
  return pattern.match(TERM) ?? [];
}

function selected(term: string, names: Names): readonly string[] | undefined {
  const [, name, index, ...bounds] = SUBSCRIPT.exec(term) ?? [];
  if (!name) return named(term, names);
  const hosts = named(name, names);
  if (index) return hosts && [hosts.at(Number(index)) ?? []].flat();
  const [first, last] = bounds.filter((bound) => bound !== undefined);
  return hosts?.slice(Number(first), last ? Number(last) + 1 : undefined);
}

function named(term: string, { groups, hosts, localhost }: Names): readonly string[] | undefined {
  const test = testOf(term);
  const among = (names: ReadonlyMap<string, unknown>) =>
    test ? [...names.keys()].filter(test) : [term].filter((name) => names.has(name));

  const matchedGroups = among(groups);
  const matchedHosts = matchedGroups.length === 0 || test || term.includes('.') ? among(hosts) : [];
  const found = [...matchedGroups.flatMap((group) => groups.get(group) ?? []), ...matchedHosts];
  if (found.length > 0) return found;
  const local = localhost(term);
  if (local) return [local];
  return matchedGroups.length > 0 ? [] : undefined;
}

/** The test for a regular expression or a glob. A plain name needs none. */
function testOf(term: string): ((name: string) => boolean) | undefined {
  if (!term.startsWith('~')) return hasWildcard(term) ? wildcardTest(term) : undefined;
  try {
    const regex = compileRegex(term.slice(1));
    return (name) => name.search(regex) === 0;
  } catch (cause) {
    throw new InputError(`'${term}' is not a valid host pattern: ${messageOf(cause)}`, { cause });
  }
}
