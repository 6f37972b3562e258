import { posix } from 'node:path';
import { InputError, SlipwayError } from '../../../base/errors.ts';
import { ensureDirectory, replaceFile } from '../../../host/ensure.ts';
import type { FileInfo, Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { WatchedHost } from '../../../host/watched-host.ts';
import { defineModule, ModuleError, type ParametersOf, type Result } from '../../module.ts';
import { choice, flag, path } from '../../types.ts';
import { attributeFields, attributeParameters, fieldsOf, stateOf } from '../attributes.ts';
import { labelParameters } from '../labels.ts';
import { type Found, locate } from '../real-path.ts';
import { adjust } from '../write.ts';
import { ensureHardLink, ensureSymlink } from './links.ts';
import { ensureTimes, type Times, timeParameters, wantedTimes } from './times.ts';

const parameters = () => ({
  path: path().describe('The path.'),
  state: choice('absent', 'directory', 'file', 'hard', 'link', 'touch')
    .optional()
    .describe('What is to be there; unless given, what is there now. `file` never makes one: `touch` does.'),
  src: path().optional().describe('What a link points to.'),
  recurse: flag().default(false).describe('Also set the attributes of all that is in the directory.'),
  force: flag().default(false).describe('Make a link even if its target is missing, or a file is in its way.'),
  follow: flag().default(true).describe("Set the attributes of a link's target instead of the link's."),
  ...attributeParameters(),
  ...labelParameters(),
  ...timeParameters(),
  unsafe_writes: flag().optional().describe('Accepted from other playbooks: this module writes no content.'),
});

type Given = ParametersOf<typeof parameters>;
type Wanted = Given & Times;

export const file = defineModule({
  name: 'file',
  summary: 'Makes or removes directories, links and empty files, and sets their attributes.',
  aliases: { dest: 'path', name: 'path', attr: 'attributes' },
  parameters,

  async run(given, { host }) {
    const state = given.state ?? (await presentState(host, given));
    if (given.recurse && state !== 'directory') throw new InputError("recurse option requires state to be 'directory'");
    if (given.src && state !== 'link' && state !== 'hard') {
      throw new InputError("src option requires state to be 'link' or 'hard'");
    }
    const wanted = { ...given, ...(await wantedTimes(host, given, state === 'touch' ? 'now' : 'preserve')) };
    return STATES[state](host, wanted);
  },
});

async function presentState(host: Host, { path, recurse }: Given) {
  const info = await host.stat(path);
  if (info) return stateOf(info);
  return recurse ? 'directory' : 'file';
}

const STATES: Record<NonNullable<Given['state']>, (host: Host, wanted: Wanted) => Promise<Result>> = {
  async absent(host, { path }) {
    // With its final slash, a link would stand for the directory that it points to.
    if (await host.stat(path)) await host.apply({ kind: 'remove', path: path.replace(/(?<=.)\/+$/, '') });
    return { path, state: 'absent' };
  },

  async file(host, wanted) {
    const { path, info } = await locate(host, wanted.path, wanted);
    if (!info || info.type === 'directory' || info.type === 'link') {
      const result = { path, ...fieldsOf(info) };
      const mend = info ? undefined : 'To make it, set `state: touch`.';
      throw new ModuleError(`file (${path}) is ${info?.type ?? 'absent'}, cannot continue`, { result, mend });
    }
    return { path, ...fieldsOf(await settle(host, { path, info }, wanted)) };
  },

  async directory(host, wanted) {
    const { path, info } = await locate(host, wanted.path, wanted);
    if (info && info.type !== 'directory') throw new SlipwayError(`${path} already exists as a ${stateOf(info)}`);
    if (!info) await ensureDirectory(host, path, wanted);
    if (info && wanted.recurse) await settleTree(host, path, wanted, new Set());
    return { path, ...fieldsOf(await settle(host, { path, info: info ?? (await host.stat(path)) }, wanted)) };
  },

  async touch(host, wanted) {
    const { path, info } = await locate(host, wanted.path, wanted);
    const { mode, owner, group } = wanted;
    if (!info) await replaceFile(host, path, undefined, bytesSource(''), { mode, owner, group });
    const touched = await settle(host, { path, info: info ?? (await host.stat(path)) }, wanted);
    return { dest: wanted.path, ...fieldsOf(path === wanted.path ? touched : await host.stat(wanted.path)) };
  },

  async link(host, wanted) {
    const { path, force } = wanted;
    const target = wanted.src ?? (await host.readLink(path));
    if (target === undefined) throw new InputError('src is required for creating new symlinks');
    await ensureSymlink(host, { path, target, force });
    await settle(host, await locate(host, path, wanted), wanted);
    return { dest: path, src: target, ...(await attributeFields(host, path)) };
  },

  async hard(host, wanted) {
    const { src, force } = wanted;
    const isDirectory = src && (await host.stat(wanted.path, { follow: true }))?.type === 'directory';
    const path = isDirectory ? posix.join(wanted.path, posix.basename(src)) : wanted.path;
    if (src) await ensureHardLink(host, { path, target: src, force });
    const info = await host.stat(path);
    if (!info || stateOf(info) !== 'hard') throw new InputError('src is required for creating new hardlinks');
    return { dest: path, src: src ?? null, ...fieldsOf(await settle(host, { path, info }, wanted)) };
  },
};

/** Sets the attributes and times of what is there, and gives what it is then. */
async function settle(host: Host, { path, info }: Found, wanted: Wanted): Promise<FileInfo | undefined> {
  if (!info) return undefined;
  let isStale = false;
  const watched = new WatchedHost(host, () => {
    isStale = true;
  });
  // The times come first, because a file that has been made immutable refuses them.
  if (info.type !== 'link') await ensureTimes(watched, path, info, wanted);
  await adjust(watched, path, info, wanted);
  return isStale ? host.stat(path) : info;
}

/** @param followed The targets of the links followed so far, which ends a circle of links. */
async function settleTree(host: Host, directory: string, wanted: Wanted, followed: Set<string>): Promise<void> {
  const paths = await host.list(directory, { recursive: true });
  const entries = await Promise.all(paths.map((each) => locate(host, each, { follow: false })));
  await Promise.all(entries.map((entry) => settle(host, entry, wanted)));
  for (const link of entries.filter(({ info }) => wanted.follow && info?.type === 'link')) {
    const target = await locate(host, link.path, wanted);
    if (followed.has(target.path)) continue;
    followed.add(target.path);
    await settle(host, target, wanted);
    if (target.info?.type === 'directory') await settleTree(host, target.path, wanted, followed);
  }
}
