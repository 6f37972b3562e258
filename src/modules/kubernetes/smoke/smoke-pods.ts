import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { defineModule, type ModuleContext, ModuleError } from '../../module.ts';
import { NotYet, poll } from '../../poll.ts';
import { choice, integer, list, text } from '../../types.ts';
import { kubectl } from '../kubectl.ts';
import { NAME, podName, SELECTOR, smokeObjects } from './objects.ts';

export const smokePods = defineModule({
  name: 'smoke_pods',
  collection: 'slipway',
  summary: "On a control plane, starts or removes the smoke test's pods; gives `pods`, `service` and `has_dns`.",
  parameters: () => ({
    state: choice('started', 'absent').default('started').describe('Either way, those of an earlier test are removed.'),
    nodes: list(text()).default([]).describe('The nodes that get a pod, by their names in the cluster.'),
    namespace: text().default('default').describe('A namespace that exists.'),
    image: text().default('busybox').describe("An image with BusyBox's sh, httpd, timeout and wget."),
    timeout: integer().default(120).describe('Seconds to wait for the pods to run.'),
  }),

  async run({ state, nodes, namespace, image, timeout }, context) {
    const { host } = context;
    const here = `--namespace=${namespace}`;
    const remove = ['delete', 'pods,services,serviceaccounts', here, SELECTOR, '--wait=false'];
    if (state === 'absent') return change(host, [remove]);

    await change(host, [remove, ['create', here, '--filename=-']], JSON.stringify(smokeObjects(nodes, image)));
    const [pods, service, dns] = await Promise.all([
      runningPods(nodes, here, timeout, context),
      ask(host, 'get', 'service', NAME, here, '--output=jsonpath={.spec.clusterIP}'),
      ask(host, 'get', 'deployments,daemonsets', '--namespace=kube-system', '--selector=k8s-app=kube-dns', '-oname'),
    ]);
    return { pods, service, has_dns: dns !== '' };
  },
});

const LOOK_AT_THE_API = 'Look at `kubectl get namespaces` and `kubectl get pods -n kube-system` on the control plane.';

/** They are one command, so that a plan, which stops at a module's first, lists them all. */
async function change(host: Host, commands: readonly string[][], input = '') {
  const { code, stderr } = await host.run({
    kind: 'command',
    summary: commands.map((args) => sh`kubectl ${args}`).join(' && '),
    script: commands.map((args) => `(${kubectl(...args).script})`).join(' && '),
    stdin: Buffer.from(input),
  });
  if (code !== 0) throw new ModuleError(`kubectl failed: ${stderr.trim()}`, { mend: LOOK_AT_THE_API });
  return { changed: true };
}

async function ask(host: Host, ...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await host.look(kubectl(...args, '--request-timeout=30s'));
  if (code !== 0) throw new ModuleError(`kubectl failed: ${stderr.trim()}`, { mend: LOOK_AT_THE_API });
  return stdout.trim();
}

interface Pod {
  readonly metadata: { readonly name: string };
  readonly status: {
    readonly phase?: string;
    readonly podIP?: string;
    readonly message?: string;
    readonly conditions?: readonly { readonly message?: string }[];
    readonly containerStatuses?: readonly {
      readonly state: Readonly<Record<string, { readonly reason?: string; readonly message?: string }>>;
    }[];
  };
}

async function runningPods(nodes: readonly string[], here: string, timeout: number, context: ModuleContext) {
  let statuses = new Map<string, Pod['status']>();
  const all = () => nodes.map((node, index) => ({ node, name: podName(index), status: statuses.get(podName(index)) }));
  const late = () => all().filter(({ status }) => !(status?.podIP && status.containerStatuses?.[0]?.state.running));
  await poll(timeout, context, async () => {
    const { items }: { items: Pod[] } = JSON.parse(await ask(context.host, 'get', 'pods', here, SELECTOR, '-ojson'));
    statuses = new Map(items.map(({ metadata, status }) => [metadata.name, status]));
    return late().length === 0 || new NotYet(`${nodes.length - late().length} of ${nodes.length} pods run`);
  });
  if (late().length === 0) return all().map(({ node, name, status }) => ({ node, name, address: status?.podIP }));
  const reasons = late().map(({ node, status }) => `  ${node}: ${status ? hindrance(status) : 'its pod is gone'}`);
  throw new ModuleError([`Not every node runs its pod after ${timeout} s:`, ...reasons].join('\n'), {
    mend:
      'If the image cannot be pulled, set smoke_image to one that the nodes can reach. ' +
      'Otherwise look at `kubectl get events`, and at `journalctl -u kubelet -u containerd` on each.',
  });
}

function hindrance({ phase, message, conditions, containerStatuses }: Pod['status']): string {
  const [state] = Object.values(containerStatuses?.[0]?.state ?? {});
  const detail = state ? state.message : (message ?? conditions?.find((each) => each.message)?.message);
  return [state?.reason ?? phase, detail].filter(Boolean).join(': ');
}
