import { parseDocument } from 'yaml';
import { sh } from '../../../base/shell-words.ts';
import { CommandError, succeeded } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { defineModule, ModuleError } from '../../module.ts';
import { integer, list, text } from '../../types.ts';
import { drainArguments } from '../drain.ts';
import { removeMemberScript } from '../etcd/etcdctl.ts';
import { type Condition, kubectlLine, waitScript } from '../health.ts';
import { WITH_TOOLS } from '../kubectl.ts';

// The steps by which a node leaves. Each is tried until it holds, since the API and etcd falter while their members change.

const timeout = () => integer().default(600).describe('Seconds to keep trying.');

function insist(host: Host, summary: string, condition: Condition, seconds: number) {
  return host.perform({ kind: 'system', summary, script: `${WITH_TOOLS}\n${waitScript(condition, seconds)}` });
}

const READY = 'jsonpath={.status.conditions[?(@.type=="Ready")].status}';
const DRAIN_TRY_SECONDS = 10;

export const drainLeavers = defineModule({
  name: 'drain_leavers',
  collection: 'slipway',
  summary: 'On a control plane, drains Nodes for as long as they are Ready: the pods of a dead one never end.',
  parameters: () => ({ names: list(text()).describe('The Nodes.'), timeout: timeout() }),

  async run({ names, timeout }, { host }) {
    const isDown = (name: string) =>
      `ready=$(${kubectlLine()} ${sh`get node ${name} --output ${READY}`}) && [ "$ready" != True ]`;
    const looks = names.map((name) =>
      host.look({
        script: `${WITH_TOOLS}\n${isDown(name)}`,
        slow: true,
        parse: ({ code }) => (code === 0 ? [] : [name]),
      }),
    );
    const ready = (await Promise.all(looks)).flat();
    // So that no pod moves from one of them to the next.
    if (ready.length > 1) {
      const test = `${kubectlLine()} ${sh`cordon ${ready}`}`;
      await insist(host, sh`cordon ${ready}`, { summary: 'they are cordoned', test }, timeout);
    }
    for (const name of ready) {
      const test = `${kubectlLine()} ${sh`${drainArguments(name, DRAIN_TRY_SECONDS)}`} || { ${isDown(name)}; }`;
      await insist(host, sh`drain ${name}`, { summary: `${name} is drained`, test }, timeout).catch((error) => {
        if (!(error instanceof CommandError)) throw error;
        throw new ModuleError(`${name} could not be drained in ${timeout} s, and is still cordoned`, {
          log: { title: 'kubectl drain', text: error.output.stderr },
          mend: 'Make room for its pods or ease their disruption budgets, or add `-e remove_node_drain=false`.',
        });
      });
    }
    return {};
  },
});

export const leaveEtcd = defineModule({
  name: 'leave_etcd',
  collection: 'slipway',
  summary: 'On a member of etcd, removes another.',
  parameters: () => ({
    id: text().describe("The other's id, in hex."),
    name: text().describe('What to call it.'),
    timeout: timeout(),
  }),

  async run({ id, name, timeout }, { host }) {
    const test = removeMemberScript(id);
    await insist(host, `remove ${name} from etcd`, { summary: `${name} has left etcd`, test }, timeout);
    return {};
  },
});

const KUBEADM_CONFIG = ['--namespace=kube-system', 'configmap/kubeadm-config'];

export const deleteNode = defineModule({
  name: 'delete_node',
  collection: 'slipway',
  summary: "On a control plane, deletes a Node, and its entry in kubeadm's ClusterStatus.",
  parameters: () => ({ name: text().describe('The Node.'), timeout: timeout() }),

  async run({ name, timeout }, { host }) {
    const ask = (summary: string, ...args: string[]) =>
      insist(
        host,
        summary,
        { summary: `the API agrees to ${summary}`, test: `${kubectlLine()} ${sh`${args}`}` },
        timeout,
      );

    // Before 1.22, kubeadm keeps a list of the control planes there, and a join fails on one that has gone.
    const query = sh`get ${KUBEADM_CONFIG} --ignore-not-found --output ${'jsonpath={.data.ClusterStatus}'}`;
    const answers = waitScript({ summary: 'the API answers', test: `${kubectlLine()} ${query} 2>&3` }, timeout);
    const status = await host.look({
      script: `${WITH_TOOLS}\nexec 3>&2\n${answers}\nprintf '%s\\n' "$said"`,
      slow: true,
      parse: (output) => parseDocument(succeeded(output, "read kubeadm's ClusterStatus")),
    });
    if (status.hasIn(['apiEndpoints', name])) {
      status.deleteIn(['apiEndpoints', name]);
      const patch = JSON.stringify({ data: { ClusterStatus: String(status) } });
      await ask(`take ${name} out of ClusterStatus`, 'patch', ...KUBEADM_CONFIG, '--patch', patch);
    }
    await ask(`delete the Node ${name}`, 'delete', `node/${name}`, '--ignore-not-found');
    return {};
  },
});

export const leaveGroups = defineModule({
  name: 'leave_groups',
  collection: 'slipway',
  summary: "Takes hosts out of all their groups for the rest of the run. The inventory's files stay as they are.",
  onlyReads: true,
  runsOnce: true,
  parameters: () => ({ hosts: list(text()).describe('The hosts.') }),

  async run({ hosts }, { fleet }) {
    for (const host of hosts) fleet.leaveGroups(host);
    return {};
  },
});
