import { sh } from '../../base/shell-words.ts';
import type { Host } from '../../host/host.ts';
import { kubectl } from './kubectl.ts';

export function drainArguments(node: string, seconds: number): string[] {
  return ['drain', node, '--ignore-daemonsets', '--delete-emptydir-data', '--force', `--timeout=${seconds}s`];
}

/** On a control plane, evicts a node's pods within their disruption budgets. Unowned pods and emptyDir volumes are lost. */
export async function drain(host: Host, node: string, seconds: number): Promise<void> {
  const { script } = kubectl(...drainArguments(node, seconds));
  await host.perform({ kind: 'system', summary: sh`drain ${node}`, script });
}
