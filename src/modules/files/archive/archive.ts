import { posix } from 'node:path';
import { InputError, SlipwayError } from '../../../base/errors.ts';
import { hasWildcard, matchesWildcard } from '../../../base/wildcard.ts';
import { account } from '../../../host/account.ts';
import { ensureAbsent } from '../../../host/ensure.ts';
import { succeeded } from '../../../host/errors.ts';
import type { FileInfo, Host } from '../../../host/host.ts';
import { applyMode } from '../../../host/mode.ts';
import { attributeSteps } from '../../../host/real/script.ts';
import { defineModule, ModuleError, type ParametersOf } from '../../module.ts';
import { choice, flag, list, path, text } from '../../types.ts';
import { attributeFields, attributeParameters } from '../attributes.ts';
import { labelParameters } from '../labels.ts';
import { type Entry, entriesAt } from '../walk.ts';
import { adjust } from '../write.ts';
import { archiveStream, digestOf, fileStream, packScript, type Stream, unpackedStream } from './packing.ts';
import { commonRoot, expandGlob, membersOf } from './sources.ts';

const archiveParameters = () => ({
  path: list(path()).describe('The files, directories or globs to pack.'),
  dest: path().optional().describe("The archive. For one file, it is that file's name with the format after it."),
  format: choice('gz', 'bz2', 'xz', 'tar', 'zip').default('gz').describe('The kind of archive or compression.'),
  exclude_path: list(path()).default([]).describe('Paths or globs to take off the list that `path` gives.'),
  exclusion_patterns: list(text()).default([]).describe('Globs for what to leave out, at any depth.'),
  force_archive: flag().default(false).describe('Put even one file in a tar archive, rather than only compress it.'),
  remove: flag().default(false).describe('Remove what was packed.'),
  ...attributeParameters(),
  ...labelParameters(),
});

type Parameters = ParametersOf<typeof archiveParameters>;

interface Job {
  readonly dest: string;
  readonly root: string;
  readonly sources: readonly Entry[];
  readonly members: readonly Entry[];
  /** The one file that is compressed with no archive around it. */
  readonly lone: string | undefined;
}

export const archive = defineModule({
  name: 'archive',
  collection: 'community.general',
  summary: 'Packs or compresses files on the host.',
  aliases: { attr: 'attributes' },
  parameters: archiveParameters,

  async run(parameters, { host }) {
    const { path: patterns, format, exclude_path, force_archive, remove } = parameters;
    const expand = async (globs: string[]) => (await Promise.all(globs.map((each) => expandGlob(host, each)))).flat();
    const [expanded, excluded] = await Promise.all([expand(patterns), expand(exclude_path)]);
    const paths = [...new Set(expanded)].filter((each) => !excluded.includes(each)).sort();
    if (paths.length === 0) throw new ModuleError('Error, no source paths were found');
    const sources = await entriesAt(host, paths);
    const isMany = force_archive || patterns.some(hasWildcard) || paths.length > 1 || sources.some(isDirectory);
    if (isMany && !parameters.dest)
      throw new InputError('The archive module needs `dest` for a directory, a glob or several files');

    const dest = parameters.dest ?? `${paths[0]}.${format}`;
    const root = commonRoot(paths);
    if (remove && sources.some((each) => holds(each.path, dest)))
      throw new InputError(`The archive ${dest} would be removed with what it holds`, { mend: 'Put it elsewhere.' });
    const all = await membersOf(host, sources);
    const members = all.filter((each) => !holds(dest, each.path) && !isLeftOut(each.path, root, parameters));
    const lone = isMany || format === 'tar' || format === 'zip' ? undefined : paths[0];
    const job = { dest, root, sources, members, lone };
    if (sources.length > 0) await ensurePacked(host, job, parameters);
    const info = await host.stat(dest);
    if (info) await adjust(host, dest, info, parameters);
    if (remove) await removePacked(host, job, all);

    const missing = paths.filter((each) => !sources.some((source) => source.path === each));
    const state = sources.length > 0 && missing.length > 0 ? 'incomplete' : lone ? 'compress' : 'archive';
    return {
      ...(info && (await attributeFields(host, dest))),
      dest,
      dest_state: info ? state : 'absent',
      archived: members.map((member) => member.path),
      arcroot: root,
      missing,
      expanded_paths: expanded,
      expanded_exclude_paths: excluded,
    };
  },
});

const isDirectory = ({ info }: Entry) => info.type === 'directory';

const holds = (outer: string, path: string) => !/^\.\.(\/|$)/.test(posix.relative(outer, path));

function isLeftOut(path: string, root: string, { exclusion_patterns }: Parameters): boolean {
  return exclusion_patterns.some((glob) => [path, path.slice(root.length)].some((name) => matchesWildcard(name, glob)));
}

async function ensurePacked(host: Host, job: Job, parameters: Parameters): Promise<void> {
  const { dest, root, sources, members, lone } = job;
  const { format, mode, remove } = parameters;
  const names = members.map((member) => posix.relative(root, member.path));
  const stream = lone ? fileStream(lone) : archiveStream(format, root, names);
  const [old, { umask }] = await Promise.all([host.stat(dest, { follow: true }), host.look(account)]);
  if (old?.type === 'directory') throw new SlipwayError(`Cannot write ${dest}: it is a directory`);
  if (old && (await isCurrent(host, job, old, stream, parameters))) return;

  const usual = old?.mode ?? 0o666 & ~umask;
  const bits = typeof mode === 'string' ? applyMode(mode, usual, { isDirectory: false, umask }) : (mode ?? usual);
  const owners = old && (await host.look(account)).uid === 0 ? { owner: old.owner, group: old.group } : {};
  const script = packScript(stream, format, dest, (file) => attributeSteps(file, { ...owners, mode: bits }));
  const what = remove ? `and remove ${sources.map((each) => each.path).join(' ')}` : `${names.length} path(s)`;
  const summary = `pack ${what} into ${dest}`;
  succeeded(await host.run({ kind: 'command', summary, script, stdin: stream.stdin, creates: dest }), `write ${dest}`);
}

async function isCurrent(host: Host, job: Job, old: FileInfo, stream: Stream, { format }: Parameters) {
  // The stream is of the real files, so only their times tell of a change that a plan has made to one.
  if (!job.lone && job.members.some((each) => !isDirectory(each) && each.info.ctime > old.ctime)) return false;
  const [packed, wanted] = await Promise.all([
    host.look(digestOf(unpackedStream(format, job.dest))),
    job.lone ? host.digest(job.lone) : host.look(digestOf(stream)),
  ]);
  return packed !== undefined && packed === wanted;
}

/** What was left out of the archive stays, with the directories above it. */
async function removePacked(host: Host, { sources, members }: Job, all: readonly Entry[]): Promise<void> {
  const packed = new Set(members);
  const kept = all.filter((entry) => !packed.has(entry));
  const gone: string[] = [];
  for (const { path } of [...sources, ...members]) {
    if (gone.some((outer) => holds(outer, path)) || kept.some((entry) => holds(path, entry.path))) continue;
    await ensureAbsent(host, path);
    gone.push(path);
  }
}
