import pLimit from 'p-limit';
import type { Host } from '../../../host/host.ts';
import { defineModule, ModuleError } from '../../module.ts';
import { NotYet, poll } from '../../poll.ts';
import { choice, integer, list, options, text } from '../../types.ts';
import { kubectl } from '../kubectl.ts';
import { PORT } from './objects.ts';

const AT_ONCE = 8;

const MENDS = {
  pods:
    "On both nodes of a pair, check that `ip route` has the other's pod subnet (`systemctl restart slipway-routes` " +
    'puts it back on the bridge network), that net.ipv4.ip_forward is 1, and that no firewall or source check drops pod addresses.',
  service:
    'Check that kube-proxy runs on each (`kubectl get pods -n kube-system -o wide`), its log, ' +
    'and that net.bridge.bridge-nf-call-iptables is 1.',
  dns:
    'Check that CoreDNS runs (`kubectl get pods -n kube-system -l k8s-app=kube-dns`), its log, ' +
    "and that cluster_domain is the cluster's.",
};

interface Request {
  readonly pod: string;
  readonly address: string;
  readonly label: string;
  /** The nodes whose pods may answer. */
  readonly answers: readonly string[];
}

export const smokeTraffic = defineModule({
  name: 'smoke_traffic',
  collection: 'slipway',
  summary: "On a control plane, has each of the smoke test's pods fetch one page.",
  onlyReads: true,
  parameters: () => ({
    pods: list(options({ name: text(), node: text(), address: text() })).describe('As `smoke_pods` gives them.'),
    check: choice('pods', 'service', 'dns').describe('What is being tried, which decides the advice on a failure.'),
    address: text().optional().describe("The Service's address or name. Without it, each pod asks the next node's."),
    namespace: text().default('default').describe('Where the pods are.'),
    timeout: integer().default(30).describe('Seconds for which to try again.'),
  }),

  async run({ pods, check, address, namespace, timeout }, context) {
    const nodes = pods.map(({ node }) => node);
    const requests = pods.map((pod, index): Request => {
      if (address) return { pod: pod.name, address, label: `${pod.node} to ${address}`, answers: nodes };
      const next = pods[(index + 1) % pods.length] ?? pod;
      const label = `${pod.node} to ${next.node} (${next.address})`;
      return { pod: pod.name, address: next.address, label, answers: [next.node] };
    });
    const faults = new Map(requests.map((request) => [request, '']));
    const inTurn = pLimit(AT_ONCE);
    const attempt = async (request: Request) => {
      const fault = await faultOf(request, namespace, context.host);
      if (fault) faults.set(request, fault);
      else faults.delete(request);
    };
    await poll(timeout, context, async () => {
      await Promise.all([...faults.keys()].map((request) => inTurn(attempt, request)));
      return faults.size === 0 || new NotYet(`${pods.length - faults.size} of ${pods.length} pods have an answer`);
    });
    if (faults.size === 0) return { answered: requests.map(({ label }) => label) };
    const lines = [...faults].map(([{ label }, fault]) => `  ${label}: ${fault}`);
    throw new ModuleError([`Not every pod has an answer after ${timeout} s:`, ...lines].join('\n'), {
      mend: MENDS[check],
    });
  },
});

async function faultOf({ pod, address, answers }: Request, namespace: string, host: Host) {
  // BusyBox's own -T does not cover every wait, and crashes some builds.
  const fetch = ['timeout', '5', 'wget', '-qO-', `http://${address}:${PORT}/`];
  const { code, stdout, stderr } = await host.look(kubectl('exec', pod, `--namespace=${namespace}`, '--', ...fetch));
  if (code === 0) return answers.includes(stdout.trim()) ? undefined : 'something else answered';
  return stderr.split('\n').find((line) => line && !line.startsWith('command terminated')) ?? 'no answer in 5 s';
}
