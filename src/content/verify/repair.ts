import { sh } from '../../base/shell-words.ts';
import type { Host } from '../../host/host.ts';
import { controlUnit, findUnit, reloadSystemd } from '../../host/systemd.ts';
import { WatchedHost } from '../../host/watched-host.ts';
import { needsReload } from '../install/units.ts';
import type { Receipt } from '../receipt.ts';
import { withTimes } from './differences.ts';
import { type Finding, type Obstacle, obstacleOf } from './finding.ts';
import { damageOf, findingFor, type Inspected } from './inspect.ts';
import { type Means, restore } from './restore.ts';

interface Restored extends Inspected {
  readonly obstacles: ReadonlyMap<string, Obstacle>;
}

/** Restores the damaged files, restarts what uses them, and brings the receipts' times up to date. */
export async function repair(
  entries: readonly Inspected[],
  means: Means,
): Promise<{ findings: Finding[]; restarted: string[] }> {
  const restored = await Promise.all(entries.map((entry) => restoreEntry(entry, means)));
  const files = restored.flatMap(({ id, obstacles, ...entry }) =>
    damageOf({ id, ...entry }).map(({ file: { path }, differences }) => ({
      ...findingFor(id, path, differences),
      repaired: !obstacles.has(path),
      ...obstacles.get(path),
    })),
  );
  const usersOf = (repaired: boolean) => {
    const paths = new Set(files.filter((each) => each.repaired === repaired).map(({ path }) => path));
    return restored.filter(({ receipt }) => receipt.files.some(({ path }) => paths.has(path)));
  };
  const mended = usersOf(true);
  const owing = restored.filter((entry) => entry.receipt.pending || mended.includes(entry));
  const { restarted, failed } = await restartAll(means.host, receiptsOf(owing), receiptsOf(usersOf(false)));

  const restarts = restored.map(async (entry): Promise<Finding[]> => {
    const { id, receipt } = entry;
    const obstacle = owing.includes(entry) ? receipt.restart.map((unit) => failed.get(unit)).find(Boolean) : undefined;
    await renew(entry, obstacle && 'repair', means);
    const found = findingFor(id, receipt.path, [{ what: 'restart' }]);
    return obstacle || receipt.pending ? [{ ...found, repaired: !obstacle, ...obstacle }] : [];
  });
  return { findings: [...files, ...(await Promise.all(restarts)).flat()], restarted };
}

const receiptsOf = (entries: readonly Inspected[]) => entries.map(({ receipt }) => receipt);

/** Before the first change, it notes on the host that a restart is owed. */
async function restoreEntry(entry: Inspected, means: Means): Promise<Restored> {
  let noted: Promise<void> | undefined;
  const host = new WatchedHost(means.host, () => {
    noted ??= means.receipts.write(entry.id, { ...entry.receipt, pending: 'repair' });
    return noted;
  });
  return { ...entry, obstacles: await restore(entry, { ...means, host }) };
}

/** A unit that has a file which is still damaged is left running: it might not come back. */
async function restartAll(host: Host, owing: readonly Receipt[], damaged: readonly Receipt[]) {
  const restarted: string[] = [];
  const failed = new Map<string, Obstacle>();
  const pathsOf = ({ files }: Receipt) => files.map(({ path }) => path);
  if (owing.some((receipt) => needsReload(receipt.tag, pathsOf(receipt)))) await reloadSystemd(host);
  for (const name of new Set(owing.flatMap(({ restart }) => restart))) {
    if (damaged.some(({ restart }) => restart.includes(name))) {
      failed.set(name, { obstacle: `Another file of ${name} is still damaged`, mend: 'Mend that one first.' });
      continue;
    }
    try {
      if (await revive(host, name)) restarted.push(name);
    } catch (error) {
      failed.set(name, obstacleOf(error));
    }
  }
  return { restarted, failed };
}

/** The damage may be why a unit is down, if it has failed or is meant to run from boot. Any other stopped unit stays so. */
async function revive(host: Host, name: string): Promise<boolean> {
  const { exists, active, masked, properties } = await findUnit(host, name);
  const hasFailed = properties.ActiveState === 'failed';
  if (!exists || masked || !(active || hasFailed || properties.UnitFileState === 'enabled')) return false;
  // systemd refuses to start a unit that has just failed too often.
  if (hasFailed) {
    await host.perform({ kind: 'service', summary: `reset ${name}`, script: sh`systemctl reset-failed -- ${name}` });
  }
  await controlUnit(host, 'restart', name, 'its files were repaired');
  return true;
}

async function renew(entry: Restored, pending: Receipt['pending'], { host, receipts }: Means): Promise<void> {
  const { id, receipt, obstacles } = entry;
  const sound = new Set(entry.files.map(({ file }) => file).filter(({ path }) => !obstacles.has(path)));
  const files = await Promise.all(
    receipt.files.map(async (file) => (sound.has(file) ? withTimes(file, await host.stat(file.path)) : file)),
  );
  const renewed = { ...receipt, pending, files };
  if (
    damageOf(entry).length > 0 ||
    JSON.stringify([pending, files]) !== JSON.stringify([receipt.pending, receipt.files])
  )
    await receipts.write(id, renewed);
}
