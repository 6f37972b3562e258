import type { Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { UPGRADING } from '../paths.ts';

// A node's own note of an upgrade, from which the next run takes up one that stopped.

export async function noteBegun(host: Host): Promise<void> {
  if (!(await host.stat(UPGRADING))) await noteKubeadmDone(host, '');
}

export function noteKubeadmDone(host: Host, version: string): Promise<void> {
  return host.apply({ kind: 'write', path: UPGRADING, source: bytesSource(version), mode: 0o644, bookkeeping: true });
}

export function noteEnded(host: Host): Promise<void> {
  return host.apply({ kind: 'remove', path: UPGRADING, bookkeeping: true });
}
