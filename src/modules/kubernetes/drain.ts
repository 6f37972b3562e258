import { sh } from '../../base/shell-words.ts';
import type { Host } from '../../host/host.ts';
import { kubectl } from './kubectl.ts';

// Both are done on a control plane.

export function drainArguments(node: string, seconds: number): string[] {
  return ['drain', node, '--ignore-daemonsets', '--delete-emptydir-data', '--force', `--timeout=${seconds}s`];
}

/** Evicts a node's pods within their disruption budgets. Pods that no controller owns, and emptyDir volumes, are lost. */
export async function drain(host: Host, node: string, seconds: number): Promise<void> {
  const { script } = kubectl(...drainArguments(node, seconds));
  await host.perform({ kind: 'system', summary: sh`drain ${node}`, script });
}

export async function uncordon(host: Host, node: string): Promise<void> {
  await host.perform({ kind: 'system', summary: sh`uncordon ${node}`, script: kubectl('uncordon', node).script });
}
