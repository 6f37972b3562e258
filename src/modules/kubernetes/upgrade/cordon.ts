import { sh } from '../../../base/shell-words.ts';
import { succeeded } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import { kubectl } from '../kubectl.ts';

/** Tells our cordon from the user's. It comes and goes in one request with the cordon, so no run can die between the two. */
const OURS = 'slipway/cordoned-for-upgrade';

type Cordon = 'none' | 'ours' | 'theirs';

function cordonOf(node: string): Probe<Cordon> {
  const fields = `--output=jsonpath={.spec.unschedulable} {.metadata.annotations.${OURS}}`;
  return {
    script: kubectl('--request-timeout=30s', 'get', 'node', node, fields).script,
    slow: true,
    parse(output) {
      const [isCordoned, mark] = succeeded(output, `ask the API about ${node}`).split(' ');
      if (mark) return 'ours';
      return isCordoned === 'true' ? 'theirs' : 'none';
    },
  };
}

/** Done on a control plane. A node that the user has cordoned is left as it is. */
export async function setCordon(host: Host, node: string, isCordoned: boolean, reason?: string): Promise<void> {
  const [from, to] = isCordoned ? (['none', 'ours'] as const) : (['ours', 'none'] as const);
  if ((await host.look(cordonOf(node))) !== from) return;
  const patch = {
    metadata: { annotations: { [OURS]: isCordoned ? 'true' : null } },
    spec: { unschedulable: isCordoned || null },
  };
  await host.perform({
    kind: 'system',
    summary: sh`${isCordoned ? 'cordon' : 'uncordon'} ${node}`,
    reason,
    script: kubectl('patch', 'node', node, '--type=merge', `--patch=${JSON.stringify(patch)}`).script,
    leaves: [assume(cordonOf(node), (): Cordon => to)],
  });
}
