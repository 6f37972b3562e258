import { posix } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { account } from '../../host/account.ts';
import type { Member } from '../../host/change.ts';
import { ensureAttributes, ensureFile } from '../../host/ensure.ts';
import type { Host } from '../../host/host.ts';
import { sha256Of } from '../../host/source.ts';
import { type Comparison, compareMembers } from '../archive/compare.ts';
import { allBut, type Machines, membersOf, parentsOf, withMode, withParents } from '../archive/members.ts';
import type { Entry } from '../entry.ts';
import type { Placed } from '../receipt.ts';
import { checksumFor, download, requestFor, type Supply } from './obtain.ts';
import type { Surveyed } from './survey.ts';

/** An entry whose content is at hand and checked. */
export interface Prepared extends Surveyed {
  readonly sha256: string;
  /** The paths of the files and links that it has. */
  readonly paths: readonly string[];
  /** Makes the smallest change, without the paths that belong to other entries, and gives what the entry then owns. */
  place(host: Host, ceded: ReadonlySet<string>): Promise<Placed[]>;
}

/** Fetches what an entry needs, and changes nothing. */
export function prepare(item: Surveyed, machines: Machines, supply: Supply): Promise<Prepared> {
  return item.entry.tag === 'tar' ? prepareArchive(item, machines, supply) : prepareFile(item, machines.host, supply);
}

async function prepareFile(item: Surveyed, node: Host, supply: Supply): Promise<Prepared> {
  const { path, wanted } = item.entry;
  const prepared = (sha256: string, ensure: (host: Host) => Promise<unknown>): Prepared => ({
    ...item,
    sha256,
    paths: [path],
    place: (host) => ensure(host).then(() => [{ path, type: 'file', sha256 }]),
  });
  const checksum = await checksumFor(item, supply);
  if (checksum) {
    const [current, digest] = await Promise.all([node.stat(path), node.digest(path)]);
    const isRight = current?.type === 'file' && digest === checksum.digest;
    if (isRight) return prepared(digest, (host) => ensureAttributes(host, path, current, wanted));
  }
  const source = item.local ?? (await download(item, supply, checksum));
  return prepared(sha256Of(source), (host) => ensureFile(host, path, source, wanted));
}

async function prepareArchive(item: Surveyed, machines: Machines, supply: Supply): Promise<Prepared> {
  const { entry, receipt } = item;
  const { path, strip, wanted } = entry;
  const source = await download(item, supply, await checksumFor(item, supply));
  const all = await membersOf(machines, { source, strip }, requestFor(entry.source, supply));
  const chosen = all && (await choose(all, entry));
  const pathOf = (member: Member) => posix.join(path, member.path);

  async function place(host: Host, ceded: ReadonlySet<string>): Promise<Placed[]> {
    const { mode: fileMode, owner, group } = wanted;
    const change = { kind: 'unpack', path, source, strip, fileMode, owner, group, isSelfContained: true } as const;
    if (!all || !chosen) return host.apply(change).then(() => stillThere(host, receipt?.files ?? []));
    const owned = chosen.filter((member) => !ceded.has(pathOf(member)));
    const compared = await compareMembers(host, path, owned);
    const members = compared.filter(({ isSame }) => !isSame).map(({ member }) => member);
    if (members.length > 0) await host.apply({ ...change, members, omit: allBut(members, all) });
    await Promise.all(compared.map((each) => adjust(host, each, entry)));
    const madeBefore = new Set(receipt?.files.map((file) => file.path));
    return compared
      .filter((each) => each.member.type !== 'directory' || !each.isSame || madeBefore.has(each.path))
      .map((each) => ({ ...each.member, path: each.path }));
  }

  const paths = chosen?.filter(({ type }) => type !== 'directory').map(pathOf) ?? [];
  return { ...item, sha256: source.sha256, paths, place };
}

/** A plan that cannot see into the new archive cannot tell that any of the old one's files go. */
async function stillThere(host: Host, files: readonly Placed[]): Promise<Placed[]> {
  const found = await Promise.all(files.map(({ path }) => host.stat(path)));
  return files.filter((_, index) => found[index]);
}

async function adjust(host: Host, { member, path, current, isSame }: Comparison, { wanted }: Entry): Promise<void> {
  if (!isSame || !current || member.type === 'directory') return;
  const owner = wanted.owner ?? (await host.look(account)).user;
  await ensureAttributes(host, path, current, { ...wanted, owner, mode: member.mode });
}

/** The members that the entry includes and the directories above them, with the modes that they will have. */
async function choose(all: readonly Member[], { include, strip, wanted }: Entry): Promise<Member[]> {
  if (all.length === 0) throw new InputError(`The archive has nothing to unpack after a 'strip' of ${strip}`);
  const kept = include.length > 0 ? withParents(await matching(all, include)) : undefined;
  return all
    .filter(({ path }) => kept?.has(path) ?? true)
    .map((member) => (member.type === 'file' ? withMode(member, wanted.mode) : member));
}

async function matching(all: readonly Member[], patterns: readonly string[]): Promise<Member[]> {
  const { default: picomatch } = await import('picomatch');
  return patterns.flatMap((pattern) => {
    const isMatch = picomatch(pattern.replace(/\/+$/, ''), { dot: true });
    const found = all.filter(({ path }) => [path, ...parentsOf(path)].some((each) => isMatch(each)));
    if (found.length > 0) return found;
    const some = all.slice(0, 8).map(({ path }) => path);
    throw new InputError(`Nothing in the archive matches '${pattern}'`, {
      mend: `Patterns match the paths that are left after 'strip', such as: ${some.join(', ')}.`,
    });
  });
}
