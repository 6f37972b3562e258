import { isAtLeast, parseVersion } from '../version.ts';

export interface Upgrade {
  readonly command: 'apply' | 'node';
  readonly version: string;
  /** Of `kubeadm init`. */
  readonly skipped: readonly string[];
  readonly ignored: readonly string[];
}

/** Older kubeadms fail these in a cluster that has no CoreDNS. */
const COREDNS_CHECKS = ['CoreDNSUnsupportedPlugins', 'CoreDNSMigration'];

/** Without a config, kubeadm keeps the cluster's settings and the node's flags. */
export function upgradeCommand({ command, version, skipped, ignored }: Upgrade): string[] {
  // Until 1.32 an upgrade has no such phases, and leaves out an addon whose ConfigMap is missing.
  const hasPhases = isAtLeast(parseVersion(version) ?? [], 1, 32);
  const addons = hasPhases ? skipped.filter((phase) => /^addon(\/|$)/.test(phase)) : [];
  const lacksCoreDns = skipped.includes('addon') || skipped.includes('addon/coredns');
  const excused = [
    ...ignored,
    ...(command === 'apply' && lacksCoreDns && !ignored.includes('all') ? COREDNS_CHECKS : []),
  ];
  return [
    ...['kubeadm', 'upgrade', command],
    ...(command === 'apply' ? [`v${version}`, '--yes'] : []),
    ...(command === 'apply' && version.includes('-') ? ['--allow-experimental-upgrades'] : []),
    ...(addons.length > 0 ? [`--skip-phases=${addons}`] : []),
    ...(excused.length > 0 ? [`--ignore-preflight-errors=${excused}`] : []),
  ];
}
