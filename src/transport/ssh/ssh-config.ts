import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parse } from 'ssh-config';
import { InputError, type Origin } from '../../base/errors.ts';
import { expandHome } from '../../base/paths.ts';
import { readTextFile } from '../../base/text-file.ts';
import type { Option, Options } from './options.ts';
import { matchesList } from './patterns.ts';
import { expandCommand, homeOf, localUser, type Names } from './tokens.ts';

const SYSTEM_CONFIG = '/etc/ssh/ssh_config';
const MAX_INCLUDE_DEPTH = 16;

/** Parses `Name value` or `Name=value`. */
export function parseOption(text: string, origin?: Origin): Option {
  const [, keyword, value] = /^\s*(\w+)(?:\s*=\s*|\s+)(\S.*)$/s.exec(text) ?? [];
  const name = keyword?.toLowerCase() ?? '';
  // A command is for the shell to split.
  if (value && name.endsWith('command')) return { name, words: [value.trim()], origin };
  const words = value ? wordsOf(`${name} ${value}`) : undefined;
  if (words) return { name, words, origin };
  throw new InputError(`Cannot read the SSH option '${text.trim()}'`, {
    origin,
    mend: 'Write a name and a value, and close every quote.',
  });
}

function wordsOf(directive: string): string[] | undefined {
  try {
    const [line] = parse(directive);
    if (!line || !('value' in line)) return undefined;
    return typeof line.value === 'string' ? [line.value] : line.value.map(({ val }) => val);
  } catch {
    return undefined;
  }
}

/** The names by which blocks are matched, given the options so far. */
export function namesOf(alias: string, options: Options, env: NodeJS.ProcessEnv): Names {
  return {
    alias,
    host: options.text('HostName')?.replace(/%([h%])/g, (_, letter) => (letter === 'h' ? alias : '%')) ?? alias,
    port: options.number('Port') ?? 22,
    user: options.text('User') ?? localUser(env),
    env,
  };
}

/** Adds to `options` what the config files say about a host. The library's own `compute` does not follow Include. */
export function applySshConfig(alias: string, options: Options, env: NodeJS.ProcessEnv): void {
  const home = homeOf(env);

  function read(file: string, includeRoot: string, depth: number): void {
    let applies = true;
    for (const option of optionsIn(file)) {
      if (option.name === 'host') applies = matchesList(option.words, alias);
      else if (option.name === 'match') {
        const holds = matchHolds(option, namesOf(alias, options, env));
        // It stays among the options, as one that only `ssh` can follow.
        if (holds === undefined) options.all.push(option);
        applies = holds ?? false;
      } else if (applies && option.name !== 'include') options.all.push(option);
      else if (applies) {
        if (depth >= MAX_INCLUDE_DEPTH) {
          throw new InputError('Include is nested too deeply', {
            origin: option.origin,
            mend: 'Check that no file includes itself.',
          });
        }
        const files = option.words.flatMap((pattern) => glob(resolve(includeRoot, expandHome(pattern, home))));
        for (const included of files) read(included, includeRoot, depth + 1);
      }
    }
  }

  const chosen = options.text('ConfigFile');
  if (chosen === undefined) {
    for (const file of [join(home, '.ssh/config'), SYSTEM_CONFIG].filter(existsSync)) read(file, dirname(file), 0);
  } else if (chosen !== 'none') read(expandHome(chosen, home), join(home, '.ssh'), 0);
}

function optionsIn(file: string): Option[] {
  return readTextFile(file)
    .split('\n')
    .flatMap((text, index) => (/^\s*(#|$)/.test(text) ? [] : [parseOption(text, { file, line: index + 1 })]));
}

function glob(pattern: string): string[] {
  if (!/[*?]/.test(pattern)) return existsSync(pattern) ? [pattern] : [];
  return glob(dirname(pattern)).flatMap((folder) =>
    entriesOf(folder)
      .filter((name) => matchesList([basename(pattern), '!.*'], name))
      .map((name) => join(folder, name)),
  );
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Undefined when that depends on a criterion that is not known here. */
function matchHolds({ words }: Option, names: Names): boolean | undefined {
  const rest = [...words];
  const isListed = (name: string) => matchesList(rest.shift()?.split(',') ?? [], name);
  const criteria: Record<string, () => boolean> = {
    all: () => true,
    final: () => true,
    canonical: () => false,
    host: () => isListed(names.host),
    originalhost: () => isListed(names.alias),
    user: () => isListed(names.user),
    localuser: () => isListed(localUser(names.env)),
    exec: () => spawnSync('/bin/sh', ['-c', expandCommand(rest.shift() ?? '', names)], { env: names.env }).status === 0,
  };
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const holds = criteria[word.replace(/^!/, '').toLowerCase()];
    if (!holds) return undefined;
    if (holds() === word.startsWith('!')) return false;
  }
  return true;
}
