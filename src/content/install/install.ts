import { posix } from 'node:path';
import { SlipwayError } from '../../base/errors.ts';
import { shownUrl } from '../../base/url.ts';
import { ensureDirectory } from '../../host/ensure.ts';
import type { Host } from '../../host/host.ts';
import { WatchedHost } from '../../host/watched-host.ts';
import type { Machines } from '../archive/members.ts';
import { type PlacedFile, RECEIPT_VERSION, type Receipt, recordOf } from '../receipt.ts';
import type { Receipts } from '../receipts.ts';
import { removeAbandoned } from './abandoned.ts';
import { removeLeftovers, superseded } from './leftovers.ts';
import type { Supply } from './obtain.ts';
import { type Prepared, prepare } from './prepare.ts';
import type { Surveyed } from './survey.ts';
import { type Changed, needsReload, restartUnits, unitsOf } from './units.ts';

export interface Installed {
  /** The paths of the entries that changed. */
  readonly paths: string[];
  readonly restarted: string[];
}

/** Brings the entries that are not current up to date. The receipts come last, so a run that dies is taken up again. */
export async function install(
  surveyed: readonly Surveyed[],
  machines: Machines,
  supply: Supply,
  receipts: Receipts,
): Promise<Installed> {
  const { host } = machines;
  const stale = surveyed.filter(({ isCurrent }) => !isCurrent);
  const prepared = await prepareAll(stale, machines, supply);
  const jobs = prepared.map((item) => new Job(item, host, receipts, supply));
  const folders = stale.flatMap(({ entry, id }) => [folderOf(entry), posix.dirname(receipts.pathOf(id))]);
  await removeAbandoned(host, folders);
  for (const job of jobs) await job.makeDirectory();
  const renewed = new Map(await forEach(jobs, (job) => job.place(cededBy(job.item, surveyed, prepared))));

  const all = await receipts.all();
  const trimmed = superseded(all, renewed);
  const current = new Map([...all, ...trimmed, ...renewed]);
  await forEach(jobs, (job) => removeLeftovers(job.host, job.item.receipt?.files ?? [], current.values()));

  const changes = jobs.filter((job) => job.hasChanged);
  const restarted = await restartUnits(host, changes);
  await Promise.all([
    ...prepared.map(({ id, local }) => local?.kind === 'bytes' && receipts.writeCopy(id, local)),
    ...[...renewed].map(([id, receipt]) => receipts.write(id, receipt)),
    ...trimmed.map(([id, receipt]) => (isSpent(receipt) ? receipts.remove(id) : receipts.write(id, receipt))),
  ]);
  return { paths: [...new Set(changes.map(({ entry }) => entry.path))], restarted };
}

/** Fetches and checks all at once, and changes nothing. */
export function prepareAll(items: readonly Surveyed[], machines: Machines, supply: Supply): Promise<Prepared[]> {
  return forEach(items, (item) => prepare(item, machines, supply));
}

/** The work on one entry. Before its first change, it notes on the host that a restart is owed. */
class Job implements Changed {
  readonly host: Host;
  readonly entry: Changed['entry'];
  readonly paths: readonly string[];
  private noted: Promise<void> | undefined;

  constructor(
    readonly item: Prepared,
    host: Host,
    receipts: Receipts,
    private readonly supply: Supply,
  ) {
    const before = item.receipt?.files ?? [];
    this.entry = item.entry;
    this.paths = [...item.paths, ...before.map(({ path }) => path)];
    const owes = unitsOf(item.entry).length > 0 || needsReload(item.entry.tag, this.paths);
    this.host = new WatchedHost(host, () => {
      this.noted ??= owes ? receipts.write(item.id, { ...this.receipt(before), pending: 'run' }) : Promise.resolve();
      return this.noted;
    });
  }

  get hasChanged(): boolean {
    return this.noted !== undefined || this.item.receipt?.pending !== undefined;
  }

  async makeDirectory(): Promise<void> {
    await ensureDirectory(this.host, folderOf(this.entry), { mode: 0o755 });
  }

  async place(ceded: ReadonlySet<string>): Promise<[string, Receipt]> {
    const placed = await this.item.place(this.host, ceded);
    const files = placed.map(async (file) => {
      const info = await this.host.stat(file.path);
      if (!info) throw new SlipwayError(`${file.path} was placed, but something else has removed it`);
      return recordOf(file, info);
    });
    return [this.item.id, this.receipt(await Promise.all(files))];
  }

  private receipt(files: PlacedFile[]): Receipt {
    const { entry, sha256, fingerprint, local } = this.item;
    const { tag, path, strip } = entry;
    const source = local ? entry.source : shownUrl(entry.source);
    const restart = unitsOf(entry);
    const { mirror, isOnNode } = this.supply;
    const route = local ? {} : { mirror: mirror && shownUrl(mirror), onNode: isOnNode || undefined };
    return {
      version: RECEIPT_VERSION,
      tag,
      source,
      sha256,
      ...route,
      original: local?.kind === 'local' ? local.file : undefined,
      path,
      strip: strip || undefined,
      fingerprint,
      restart,
      files,
    };
  }
}

const folderOf = ({ tag, path }: Changed['entry']) => (tag === 'tar' ? path : posix.dirname(path));

/** An archive gives way to the entries that place one file, and to later archives. */
function cededBy({ id }: Prepared, surveyed: readonly Surveyed[], prepared: readonly Prepared[]): Set<string> {
  const position = surveyed.findIndex((item) => item.id === id);
  const winners = surveyed.filter(({ entry }, index) => index > position || entry.tag !== 'tar');
  const recorded = ({ receipt }: Surveyed) =>
    receipt?.files.filter(({ type }) => type !== 'directory').map(({ path }) => path) ?? [];
  return new Set(winners.flatMap((item) => prepared.find((each) => each.id === item.id)?.paths ?? recorded(item)));
}

function isSpent({ files, pending }: Receipt): boolean {
  return !pending && files.every(({ type }) => type === 'directory');
}

/** Works on all at once. A failure names its entry, and is thrown only when no work is still under way. */
async function forEach<Item extends Pick<Surveyed, 'entry'>, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const outcomes = await Promise.allSettled(items.map(work));
  return outcomes.map((outcome, index) => {
    if (outcome.status === 'fulfilled') return outcome.value;
    if (outcome.reason instanceof SlipwayError) outcome.reason.origin ??= items[index]?.entry.origin;
    throw outcome.reason;
  });
}
