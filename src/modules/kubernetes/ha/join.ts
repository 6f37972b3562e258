import { defineModule, type ModuleContext, ModuleError } from '../../module.ts';
import { integer, list, text } from '../../types.ts';
import { etcdIsHealthy } from '../etcd/etcdctl.ts';
import { apiAnswers, apiAnswersAt, type Condition, controlPlaneIsHealthy, waitUntil } from '../health.ts';
import { isMember, runInitOrJoin } from '../kubeadm.ts';
import { awaitEarlierKubeadm } from '../kubeadm-resume.ts';
import { ADMIN_KUBECONFIG, UNFINISHED } from '../paths.ts';
import { inheritRecords } from '../settings/inherit.ts';
import { certificatesDir, wantedSettings } from '../settings/settings.ts';
import { nodeName, type Target } from '../settings/target.ts';
import { clearEarlierSelf, hasStackedEtcd } from './earlier-self.ts';
import { etcdAsksForStorage, withPauseBeforeEtcd } from './etcd-storage.ts';
import { copySharedKeys } from './shared-keys.ts';

const shared = () => ({
  leader: text().describe('A control plane that runs.'),
  timeout: integer().default(600).describe('Seconds for each wait.'),
});

async function targetsOf(leader: string, seconds: number, { host, scope, fleet, warn }: ModuleContext) {
  const leading = fleet.scope(leader);
  const name = String(scope.get('inventory_hostname'));
  return [
    { name, host, wanted: wantedSettings(scope, leading), seconds, warn },
    { name: leader, host: await fleet.reach(leader), wanted: wantedSettings(leading, leading), seconds, warn },
  ] satisfies [Target, Target];
}

export const prepareControlPlane = defineModule({
  name: 'prepare_control_plane',
  collection: 'slipway',
  summary:
    "Gives a host that is to join as a control plane the cluster's keys, and clears what the cluster has of its earlier self.",
  parameters: shared,

  async run({ leader: name, timeout }, context) {
    if (await context.host.stat(UNFINISHED)) await awaitEarlierKubeadm(context.host);
    // Another run may have brought it into the cluster since this one's preflight.
    if (await isMember(context.host)) return {};
    const [joiner, leader] = await targetsOf(name, timeout, context);
    if (!(await isMember(leader.host)))
      throw new ModuleError(`There is no cluster to join: kubeadm init has not finished on ${name}`, {
        mend: `Run again, with ${name} among the hosts.`,
      });
    await copySharedKeys(leader.host, joiner.host, joiner.wanted('cluster'));
    await clearEarlierSelf(joiner, leader);
    await inheritRecords(joiner, leader.host);
    return {};
  },
});

/** `endpoint health` passes over a member that has never started. */
const etcdIsWhole: Condition = {
  ...etcdIsHealthy,
  test: `${etcdIsHealthy.test} && ! etcdctl member list | grep ', unstarted, '`,
};

export const joinControlPlane = defineModule({
  name: 'join_control_plane',
  collection: 'slipway',
  summary: 'Joins a control plane once the cluster is healthy, and waits until it is healthy itself.',
  handsOn: ['config'],
  parameters: () => ({
    ...shared(),
    config: text().describe("kubeadm's configuration. It holds a token: it is on the node only while kubeadm runs."),
    ignore_preflight_errors: list(text()).default([]).describe("kubeadm's own checks that may fail."),
  }),

  async run({ leader: name, timeout, config, ignore_preflight_errors }, context) {
    if (await isMember(context.host)) return { msg: 'The node is in a cluster already' };
    const [joiner, leader] = await targetsOf(name, timeout, context);
    const waitFor = async ({ host }: Target, conditions: Condition[]) => {
      for (const condition of [...(hasStackedEtcd(joiner) ? [etcdIsWhole] : []), ...conditions]) {
        context.progress(condition.summary);
        await waitUntil(host, condition, timeout);
      }
    };
    await waitFor(leader, [apiAnswers(ADMIN_KUBECONFIG)]);
    context.progress('kubeadm join');
    const result = await runInitOrJoin(joiner.host, {
      command: 'join',
      config,
      ignore_preflight_errors,
      pki: certificatesDir(joiner.wanted('cluster')),
      creates: ADMIN_KUBECONFIG,
      ...(hasStackedEtcd(joiner) && etcdAsksForStorage(joiner) ? withPauseBeforeEtcd(joiner) : {}),
    });
    await waitFor(joiner, [
      apiAnswersAt(String(joiner.wanted('node').address)),
      controlPlaneIsHealthy(nodeName(joiner)),
    ]);
    return result;
  },
});
