import { posix } from 'node:path';
import { matchesWildcard } from '../../base/wildcard.ts';
import { CommandError } from '../../host/errors.ts';
import type { Host } from '../../host/host.ts';
import { compileRegex } from '../../template/python/regex.ts';
import { defineModule, type ParametersOf, type Result } from '../module.ts';
import { choice, flag, integer, list, path, text } from '../types.ts';
import { linesOf } from './edit/lines.ts';
import { decode } from './encoding.ts';
import { infoFields } from './stat.ts';
import { type Entry, walk } from './walk.ts';

const SECONDS = { s: 1, m: 60, h: 3600, d: 86400, w: 604800 };
const BYTES = { b: 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 };

function quantity(units: Readonly<Record<string, number>>) {
  const letters = Object.keys(units);
  const form = new RegExp(`^-?\\d+[${letters.join('')}]?$`, 'i');
  return text().refine((written) => form.test(written), `must be a whole number, then perhaps ${letters.join(', ')}`);
}

const findParameters = () => ({
  paths: list(path()).describe('The directories to look in.'),
  patterns: list(text()).default([]).describe('Globs, of which a name must match one.'),
  excludes: list(text()).default([]).describe('Globs that a name must not match.'),
  use_regex: flag().default(false).describe('The patterns are regular expressions for the start of a name.'),
  file_type: choice('file', 'directory', 'link', 'any').default('file').describe('What to look for.'),
  recurse: flag().default(false).describe('Look in the directories below too.'),
  depth: integer().optional().describe('With `recurse`, how many levels to look at.'),
  follow: flag().default(false).describe('Enter the directories that links lead to.'),
  hidden: flag().default(false).describe('Also find names that start with a dot.'),
  age: quantity(SECONDS).optional().describe('At least this old, as in `2d`; with a minus, at most.'),
  age_stamp: choice('mtime', 'atime', 'ctime').default('mtime').describe('The time that `age` goes by.'),
  size: quantity(BYTES).optional().describe('At least this big, as in `10m`; with a minus, at most.'),
  contains: text().optional().describe('A regular expression that the start of some line must match.'),
  read_whole_file: flag().default(false).describe('Let `contains` match anywhere, and across lines.'),
  get_checksum: flag().default(false).describe("Give each file's checksum."),
  checksum_algorithm: choice('md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512')
    .default('sha1')
    .describe('The kind of checksum.'),
});

type Parameters = ParametersOf<typeof findParameters>;

export const find = defineModule({
  name: 'find',
  summary: 'Lists the files that meet some conditions.',
  onlyReads: true,
  aliases: { name: 'paths', path: 'paths', pattern: 'patterns', exclude: 'excludes' },
  parameters: findParameters,

  async run(parameters, { host, warn }) {
    const { paths, recurse, depth, follow } = parameters;
    const skipped = new Map<string, string>();
    const onUnreadable = (directory: string) => skipped.set(directory, `'${directory}' cannot be read`);
    const search = async (directory: string) => {
      if ((await host.stat(directory, { follow: true }))?.type === 'directory')
        return walk(host, directory, { depth: recurse ? depth || undefined : 1, follow, onUnreadable });
      skipped.set(directory, `'${directory}' is not a directory`);
      return [];
    };
    const entries = (await Promise.all(paths.map(search))).flat();
    const described = entries
      .filter((entry) => fits(entry, parameters))
      .map((each) => describe(host, each, parameters));
    const files = (await Promise.all(described)).flat();
    for (const reason of skipped.values()) warn(`find skipped a path: ${reason}.`);
    const msg = skipped.size > 0 ? 'Not all paths examined, check warnings for details' : 'All paths examined';
    return { files, matched: files.length, examined: entries.length, skipped_paths: skipped, msg };
  },
});

function fits({ path, info }: Entry, parameters: Parameters): boolean {
  const { patterns, excludes, use_regex, file_type, hidden, age, age_stamp, size } = parameters;
  const name = posix.basename(path);
  const matches = (pattern: string) => (use_regex ? startsWith(name, pattern) : matchesWildcard(name, pattern));
  return (
    (hidden || !name.startsWith('.')) &&
    (file_type === 'any' || file_type === info.type) &&
    (patterns.length === 0 || patterns.some(matches)) &&
    !excludes.some(matches) &&
    reaches(Math.max(0, Date.now() / 1000 - info[age_stamp]), age, SECONDS) &&
    (info.type !== 'file' || reaches(info.size, size, BYTES))
  );
}

function startsWith(subject: string, pattern: string): boolean {
  return subject.search(compileRegex(pattern)) === 0;
}

function reaches(amount: number, written: string | undefined, units: Readonly<Record<string, number>>): boolean {
  if (written === undefined) return true;
  const bound = Number.parseInt(written, 10) * (units[written.slice(-1).toLowerCase()] ?? 1);
  return bound >= 0 ? amount >= bound : amount <= -bound;
}

/** Empty for a file that lacks the wanted content. */
async function describe(host: Host, { path, info }: Entry, parameters: Parameters): Promise<Result[]> {
  const { file_type, contains, read_whole_file, get_checksum, checksum_algorithm } = parameters;
  if (file_type === 'file' && contains && !(await holds(host, path, contains, read_whole_file))) return [];
  const checksum = get_checksum && info.type === 'file' ? await host.digest(path, checksum_algorithm) : undefined;
  const fields = infoFields(info);
  return [{ path, ...fields, pw_name: fields.pw_name ?? '', gr_name: fields.gr_name ?? '', checksum }];
}

async function holds(host: Host, path: string, pattern: string, anywhere: boolean): Promise<boolean> {
  const bytes = await host.read(path).catch((error) => (error instanceof CommandError ? null : Promise.reject(error)));
  if (!bytes) return false;
  const content = decode(bytes).replaceAll('\r\n', '\n');
  return anywhere ? compileRegex(pattern).test(content) : linesOf(content).some((line) => startsWith(line, pattern));
}
