import { posix } from 'node:path';
import type { Host } from '../../host/host.ts';
import { controlUnit, findUnit, reloadSystemd } from '../../host/systemd.ts';
import type { Entry } from '../entry.ts';

/** An entry whose files have changed. */
export interface Changed {
  readonly entry: Entry;
  readonly paths: readonly string[];
}

export function unitsOf({ tag, path, restart }: Entry): string[] {
  const names = tag === 'service' ? [posix.basename(path), ...restart] : restart;
  return [...new Set(names.map((name) => name.replace(/\.service$/, '')))];
}

export function needsReload(tag: string, paths: readonly string[]): boolean {
  return tag === 'service' || paths.some((path) => path.includes('/systemd/system/'));
}

/** Restarts each unit once, in the manifest's order, and gives the names of those that it restarted. */
export async function restartUnits(host: Host, changes: readonly Changed[]): Promise<string[]> {
  if (changes.some(({ entry, paths }) => needsReload(entry.tag, paths))) await reloadSystemd(host);
  const services = changes.filter(({ entry }) => entry.tag === 'service').map(({ entry }) => unitsOf(entry)[0]);
  const restarted: string[] = [];
  for (const name of new Set(changes.flatMap(({ entry }) => unitsOf(entry)))) {
    const causes = changes.filter(({ entry }) => unitsOf(entry).includes(name));
    const reason = `${[...new Set(causes.map(({ entry }) => entry.path))].join(', ')} changed`;
    const unit = await findUnit(host, name);
    const isService = services.includes(name);
    if (!isService && !(unit.exists && unit.active)) continue;
    if (isService && !unit.enabled) await controlUnit(host, 'enable', name);
    // One that is starting may have read the old files already, and some versions of systemd let try-restart pass it by.
    const isStarting = unit.properties.SubState?.startsWith('start');
    await controlUnit(host, isService || isStarting ? 'restart' : 'try-restart', name, reason);
    restarted.push(name);
  }
  return restarted;
}
