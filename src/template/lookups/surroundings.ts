import { spawnSync } from 'node:child_process';
import { wildcardTest } from '../../base/wildcard.ts';
import { fail } from '../errors.ts';
import { environment } from '../filters/paths.ts';
import { MAX_TEXT } from '../limits.ts';
import { getOr } from '../methods/dict.ts';
import { splitLines } from '../methods/string.ts';
import { compileRegex } from '../python/regex.ts';
import { str } from '../python/str.ts';
import { asDict, asText, iterate } from '../python/types.ts';
import { type Scope, SIDE_EFFECT } from '../scope.ts';
import { defined, missing } from '../undefined.ts';
import type { Dict, Value } from '../value.ts';
import type { Lookups } from './lookup.ts';

/** Runs a command in the playbook's folder, which is the last of the search path. */
function outputOf(command: Value, scope: Scope): string {
  scope.get(SIDE_EFFECT);
  const options = { cwd: scope.searchPath.at(-1), encoding: 'utf8', input: '', maxBuffer: MAX_TEXT } as const;
  const { status, signal, stdout, stderr, error } = spawnSync('/bin/sh', ['-c', str(command)], options);
  if (error) fail(`Cannot run the lookup's command: ${error.message}`);
  return status === 0 ? stdout : fail(`The lookup's command ended with ${status ?? signal}\n${stderr}`.trim());
}

function variable(name: string, options: Dict, scope: Scope): Value {
  const value = [scope.get(name), options.get('default')].find((each) => each !== undefined);
  return value === undefined ? missing(`'${name}' is undefined`, name, () => scope.names()).fail() : value;
}

function hostsMatching(patterns: Value[], scope: Scope): Value[] {
  const groups = asDict(scope.get('groups') ?? new Map());
  const all = iterate(groups.get('all') ?? []);
  const select = (pattern: string) => {
    const regex = pattern.startsWith('~') && compileRegex(`^(?:${pattern.slice(1)})`);
    const test = regex ? (name: string) => regex.test(name) : wildcardTest(pattern);
    const members = [...groups].flatMap(([name, hosts]) => (test(str(name)) ? iterate(hosts) : []));
    return new Set([...members, ...all.filter((host) => test(str(host)))]);
  };
  const parts = patterns.flatMap((pattern) => str(pattern).split(/\s*[,:]\s*/)).filter(Boolean);
  const wanted = parts.filter((part) => !/^[!&]/.test(part));
  let hosts = wanted.length > 0 ? [...new Set(wanted.flatMap((part) => [...select(part)]))] : all;
  for (const part of parts.filter((each) => /^[!&]/.test(each))) {
    const named = select(part.slice(1));
    hosts = hosts.filter((host) => named.has(host) === part.startsWith('&'));
  }
  return hosts;
}

/** Lookups of the controller's environment and commands, and of the run's own variables and hosts. */
export const SURROUNDING_LOOKUPS: Lookups = {
  env: {
    options: ['default'],
    run: (terms, options) =>
      terms.map((name) => environment(str(name).trim()) ?? defined(getOr(options, 'default', ''))),
  },
  pipe: { run: (terms, _, scope) => terms.map((command) => outputOf(command, scope).trimEnd()) },
  lines: { run: (terms, _, scope) => terms.flatMap((command) => splitLines(outputOf(command, scope))) },
  vars: {
    options: ['default'],
    run: (terms, options, scope) => terms.map((name) => variable(asText(name), options, scope)),
  },
  varnames: {
    run: (terms, _, scope) =>
      terms.flatMap((term) => [...new Set(scope.names())].filter((name) => compileRegex(asText(term)).test(name))),
  },
  inventory_hostnames: { run: (terms, _, scope) => hostsMatching(terms, scope) },
};
