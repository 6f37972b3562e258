import { posix } from 'node:path';
import type { Host } from '../../host/host.ts';
import type { PlacedFile, Receipt } from '../receipt.ts';

/** Removes the files that no receipt lists any more, and then such directories if they are empty. */
export async function removeLeftovers(
  host: Host,
  old: readonly PlacedFile[],
  receipts: Iterable<Receipt>,
): Promise<void> {
  const owned = new Set([...receipts].flatMap(({ files, path }) => [path, ...files.map((file) => file.path)]));
  const unowned = old.filter(({ path }) => !owned.has(path));
  const found = await Promise.all(unowned.map(({ path }) => host.stat(path)));
  // What has become something else is no longer the entry's.
  const left = unowned.filter(({ type }, index) => found[index]?.type === type);
  const remove = (path: string) => host.apply({ kind: 'remove', path });
  await Promise.all(left.filter(({ type }) => type !== 'directory').map(({ path }) => remove(path)));
  const directories = left.filter(({ type }) => type === 'directory').map(({ path }) => path);
  for (const path of directories.sort().reverse()) if ((await host.list(path)).length === 0) await remove(path);
}

/**
 * The receipts under the same label that list files which `renewed` has taken over, without those files.
 * They lose their fingerprints, since they no longer tell of all that their entries place.
 */
export function superseded(
  all: ReadonlyMap<string, Receipt>,
  renewed: ReadonlyMap<string, Receipt>,
): [string, Receipt][] {
  const labels = new Set([...renewed.keys()].map((id) => posix.dirname(id)));
  const taken = new Set([...renewed.values()].flatMap(({ files }) => files.map(({ path }) => path)));
  return [...all].flatMap(([id, receipt]): [string, Receipt][] => {
    const files = receipt.files.filter(({ path, type }) => type === 'directory' || !taken.has(path));
    const isTouched = !renewed.has(id) && labels.has(posix.dirname(id)) && files.length < receipt.files.length;
    return isTouched ? [[id, { ...receipt, files, fingerprint: '' }]] : [];
  });
}
