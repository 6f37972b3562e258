import { posix } from 'node:path';
import { SlipwayError } from '../../base/errors.ts';
import type { Attributes, KnownSource } from '../../host/change.ts';
import { ensureAttributes, ensureDirectory } from '../../host/ensure.ts';
import type { Host } from '../../host/host.ts';
import { sha256Of } from '../../host/source.ts';
import { allBut, type Machines, membersOf } from '../archive/members.ts';
import { DownloadError } from '../download/errors.ts';
import type { Fetched } from '../download/fetcher.ts';
import { localSource } from '../local-file.ts';
import { isTag, TAGS } from '../manifest.ts';
import type { PlacedFile, Receipt } from '../receipt.ts';
import type { Receipts } from '../receipts.ts';
import { ATTRIBUTES } from './differences.ts';
import { type Obstacle, obstacleOf, RUN_AGAIN } from './finding.ts';
import { type Checked, damageOf, type Inspected } from './inspect.ts';

export interface Means extends Machines {
  readonly receipts: Receipts;
  /** The download that a receipt records, checked against its digest. */
  fetch(receipt: Receipt): Promise<Fetched>;
}

/** Puts an entry's damaged files back as its receipt has them, and gives what stood in the way, by path. */
export async function restore(entry: Inspected, means: Means): Promise<Map<string, Obstacle>> {
  const obstacles = new Map<string, Obstacle>();
  const attempt = (files: readonly PlacedFile[], work: Promise<unknown>) =>
    work.catch((error) => {
      for (const { path } of files) obstacles.set(path, obstacleOf(error));
    });

  // A directory comes before what is in it.
  const damage = damageOf(entry).sort((one, other) => (one.file.path < other.file.path ? -1 : 1));
  for (const each of damage) await attempt([each.file], restoreShape(means.host, each));
  const lost = damage.filter((each) => needsBytes(each) && !obstacles.has(each.file.path)).map(({ file }) => file);
  for (const files of byAttributes(lost)) await attempt(files, restoreBytes(entry, files, means));
  return obstacles;
}

function hasOnlyWrongAttributes({ differences }: Checked): boolean {
  return differences.every(({ what }) => ATTRIBUTES.some((each) => each === what));
}

function needsBytes(checked: Checked): boolean {
  return checked.file.type === 'file' && !hasOnlyWrongAttributes(checked);
}

/** All that the receipt alone can give: attributes, directories and links. */
async function restoreShape(host: Host, checked: Checked): Promise<void> {
  const { path, type, target } = checked.file;
  if (checked.differences.some(({ what, found }) => what === 'type' && found === 'directory')) {
    throw new SlipwayError('A directory is in its place', { mend: 'Move it away, and repair again.' });
  }
  if (!hasOnlyWrongAttributes(checked)) {
    await ensureDirectory(host, posix.dirname(path), { mode: 0o755 });
    if (type === 'file') return;
    await (target === undefined ? ensureDirectory(host, path) : host.apply({ kind: 'link', path, target }));
  }
  const current = await host.stat(path);
  if (current) await ensureAttributes(host, path, current, attributesOf(checked.file));
}

function attributesOf({ mode, owner, group }: PlacedFile): Attributes {
  return { mode: Number.parseInt(mode, 8), owner, group };
}

/** One unpacking gives all its files the same attributes, which they have before they take their places. */
function byAttributes(files: readonly PlacedFile[]): [PlacedFile, ...PlacedFile[]][] {
  const groups = new Map<string, [PlacedFile, ...PlacedFile[]]>();
  for (const file of files) {
    const key = JSON.stringify(attributesOf(file));
    if (!groups.get(key)?.push(file)) groups.set(key, [file]);
  }
  return [...groups.values()];
}

async function restoreBytes(entry: Inspected, files: [PlacedFile, ...PlacedFile[]], means: Means): Promise<void> {
  const { tag, path, strip } = entry.receipt;
  const { mode, ...owners } = attributesOf(files[0]);
  if (tag !== 'tar') {
    const isLocal = isTag(tag) && TAGS[tag].from === 'local';
    const source = await (isLocal ? localBytes(entry, means.receipts) : download(entry.receipt, means));
    return means.host.apply({ kind: 'write', path, source, mode, ...owners });
  }
  const source = await download(entry.receipt, means);
  const all = (await membersOf(means, { source, strip })) ?? [];
  const paths = new Set(files.map((file) => file.path));
  const members = all
    .filter((member) => paths.has(posix.join(path, member.path)))
    .map((member) => ({ ...member, mode: mode ?? member.mode }));
  if (members.length < files.length) throw new SlipwayError('Its archive does not have it', { mend: RUN_AGAIN });
  const omit = allBut(members, all);
  return means.host.apply({ kind: 'unpack', path, source, strip, members, omit, fileMode: mode, ...owners });
}

/** A receipt has no login and no query, and the server may have other bytes by now. */
function download(receipt: Receipt, means: Means): Promise<Fetched> {
  return means.fetch(receipt).catch((cause) => {
    if (!(cause instanceof DownloadError)) throw cause;
    throw new SlipwayError(cause.message, { mend: `The cache does not have these bytes either. ${RUN_AGAIN}`, cause });
  });
}

async function localBytes({ id, receipt }: Inspected, receipts: Receipts): Promise<KnownSource> {
  const { sha256, original } = receipt;
  const source = await (original ? localSource(original).catch(() => undefined) : receipts.findCopy(id, sha256));
  if (source && sha256Of(source) === sha256) return source;
  const place = original ? `${original} on the controller` : 'The copy beside its receipt';
  throw new SlipwayError(`${place} is gone or has changed`, { mend: RUN_AGAIN });
}
