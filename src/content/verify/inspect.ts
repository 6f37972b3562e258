import { posix } from 'node:path';
import type { Host } from '../../host/host.ts';
import type { PlacedFile, Receipt } from '../receipt.ts';
import type { Receipts } from '../receipts.ts';
import { differencesOf } from './differences.ts';
import { type Difference, type Finding, RUN_AGAIN } from './finding.ts';

export interface Checked {
  readonly file: PlacedFile;
  readonly differences: Difference[];
}

/** A receipt, and the state of the files that it answers for. */
export interface Inspected {
  readonly id: string;
  readonly receipt: Receipt;
  readonly files: readonly Checked[];
}

export interface Inspection {
  readonly entries: readonly Inspected[];
  /** Receipts that do not tell what should be there, so that only a run can put things right. */
  readonly unusable: readonly Finding[];
}

/** Hashes every file that these receipts list. */
export async function inspect(host: Host, receipts: Receipts, ids: readonly string[]): Promise<Inspection> {
  const read = await Promise.all(ids.map(async (id) => ({ id, receipt: await receipts.read(id) })));
  const usable = read.flatMap(({ id, receipt }) => (receipt && receipt.pending !== 'run' ? [{ id, receipt }] : []));
  const unusable = read.flatMap(({ id, receipt }) => {
    if (receipt && receipt.pending !== 'run') return [];
    const found = findingFor(id, receipt?.path ?? receipts.pathOf(id), [{ what: receipt ? 'run' : 'receipt' }]);
    return [{ ...found, mend: RUN_AGAIN }];
  });
  const latest = latestRecords(usable.flatMap(({ receipt }) => receipt.files));
  const check = async (file: PlacedFile) => ({ file, differences: await differencesOf(host, file) });
  const entries = usable.map(async ({ id, receipt }) => {
    const own = receipt.files.filter((file) => latest.get(file.path) === file);
    return { id, receipt, files: await Promise.all(own.map(check)) };
  });
  return { entries: await Promise.all(entries), unusable };
}

/** Where several receipts list a path, as after a role was renamed, the last to place it answers for it. */
function latestRecords(files: readonly PlacedFile[]): Map<string, PlacedFile> {
  return new Map(files.toSorted((one, other) => one.ctime - other.ctime).map((file) => [file.path, file]));
}

export function damageOf({ files }: Inspected): Checked[] {
  return files.filter(({ differences }) => differences.length > 0);
}

export function findingsOf(entry: Inspected): Finding[] {
  const { id, receipt } = entry;
  const files = damageOf(entry).map(({ file, differences }) => findingFor(id, file.path, differences));
  return receipt.pending ? [...files, findingFor(id, receipt.path, [{ what: 'restart' }])] : files;
}

export function findingFor(id: string, path: string, differences: Difference[]): Finding {
  return { path, label: posix.dirname(id), differences, repaired: false };
}
