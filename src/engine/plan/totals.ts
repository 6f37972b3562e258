import type { PlannedChange, PlannedTask, Totals } from './plan.ts';

/** A command that the playbook says changes nothing, or a reload of systemd, leaves a plan empty. A file never does. */
export function isChange({ changed, unknown, changes }: PlannedTask): boolean {
  return changed.length > 0 || unknown.length > 0 || changes.some(({ kind }) => kind === 'file');
}

const COUNTED_AS = {
  download: 'downloads',
  package: 'packages',
  service: 'services',
  system: 'settings',
  command: 'commands',
} as const;

export function totalsOf(tasks: readonly PlannedTask[]): Totals {
  const totals = {
    create: 0,
    change: 0,
    remove: 0,
    downloads: 0,
    packages: 0,
    services: 0,
    settings: 0,
    commands: 0,
    unknown: 0,
  };
  const nameOf = (change: PlannedChange) => (change.kind === 'file' ? change.action : COUNTED_AS[change.kind]);
  for (const { changes, unknown } of tasks.filter(isChange)) {
    for (const change of changes) totals[nameOf(change)] += change.hosts.length;
    for (const { hosts } of unknown) totals.unknown += hosts.length;
  }
  return totals;
}
