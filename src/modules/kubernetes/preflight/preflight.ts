import { str } from '../../../template/python/str.ts';
import { asDict } from '../../../template/python/types.ts';
import { toDict } from '../../../template/value.ts';
import { defineModule, ModuleError } from '../../module.ts';
import { choice, flag, integer, list, options, text } from '../../types.ts';
import { asRestored } from '../backup/restore/as-restored.ts';
import { expiryWarnings } from '../certificates/report.ts';
import { POD_NETWORKS } from '../network/networks.ts';
import { apiAccessOf, controlPlaneLayout } from './api-access.ts';
import { checkContainerd } from './check-containerd.ts';
import { checkEndpoint } from './check-endpoint.ts';
import { checkEtcd } from './check-etcd.ts';
import { checkFounding, checkGrowth } from './check-growth.ts';
import { checkIdentities, checkNetwork, parseRanges } from './check-network.ts';
import { checkEtcdHost, checkNode } from './check-node.ts';
import { checkNodeSettings } from './check-node-settings.ts';
import { checkPodNetwork } from './check-pod-network.ts';
import { checkSettings } from './check-settings.ts';
import { checkVariables } from './check-variables.ts';
import { checkVersions } from './check-versions.ts';
import { gatherNodes } from './gather.ts';
import { checkGroups, chooseLeader, groupsOf } from './groups.ts';
import { claimsOf, layoutOf } from './layout.ts';
import { assignPodSubnets } from './pod-subnets.ts';
import { CHECKS, describeProblems, type Problem } from './problem.ts';

export const preflight = defineModule({
  name: 'preflight',
  collection: 'slipway',
  summary:
    'Looks at every host of the cluster, reports all that is wrong at once, and gives each the fact `cluster_layout`.',
  onlyReads: true,
  parameters: () => ({
    versions: options({
      kubernetes: text(),
      containerd: text(),
      runc: text(),
      cni_plugins: text(),
      crictl: text(),
      etcd: text(),
    }).describe('What is to be installed.'),
    kubernetes_source: choice('binaries', 'packages').describe('Where the Kubernetes tools come from.'),
    pod_network: choice(...POD_NETWORKS)
      .default('bridge')
      .describe('The pod network.'),
    pod_subnet: text().describe('The range of all pods.'),
    service_subnet: text().describe('The range of Services.'),
    node_pod_prefix: integer().describe("The size of each node's share of `pod_subnet`."),
    allow_cgroup_v1: flag().default(false).describe('The kubelet is set to start on cgroup v1.'),
    restores: text().optional().describe('A backup. The hosts are judged as a restore of it will leave them.'),
    expiry_days: integer().optional().describe('Warn of certificates that expire within this many days.'),
    checks: list(choice(...CHECKS))
      .default([...CHECKS])
      .describe('The checks that matter to this job.'),
    ignore: list(choice(...CHECKS))
      .default([])
      .describe('Checks whose problems are only warnings.'),
  }),

  async run(
    { versions, pod_network, pod_subnet, service_subnet, node_pod_prefix, checks, ignore, ...settings },
    context,
  ) {
    const groups = groupsOf(asDict(context.scope.get('groups') ?? null));
    // Every shard answers for the hosts of all, so that none builds on what another has refused.
    const lists = ['ansible_play_hosts_all', 'hosts_of_other_shards'].map((name) => context.scope.get(name) ?? []);
    const inPlay = new Set(lists.flat().map(str));
    const present = await gatherNodes(groups, context);
    const restored = settings.restores ? await asRestored(settings.restores, present) : undefined;
    const gathered = restored ?? present;
    const { nodes, etcdOnly, missing } = gathered;
    const all = [...nodes, ...etcdOnly];
    if (settings.expiry_days !== undefined)
      for (const warning of expiryWarnings(all, settings.expiry_days)) context.warn(warning);
    const leader = chooseLeader(nodes, groups);
    const ranges = parseRanges(pod_subnet, service_subnet, node_pod_prefix);
    const claims = claimsOf(nodes, [...missing.keys()], leader);
    const podSubnets = Array.isArray(ranges) ? new Map() : assignPodSubnets(claims, ranges.pods, ranges.nodePrefix);
    const expected = {
      kubernetes: versions.kubernetes,
      allowsCgroupV1: settings.allow_cgroup_v1,
      usesPackages: settings.kubernetes_source === 'packages',
      leader,
    };

    const layout = leader && layoutOf(leader, gathered, claims, podSubnets, pod_network);
    const access = layout && apiAccessOf(leader, layout, context.fleet);
    const againstFounding = leader ? checkFounding(gathered, leader, groups.masters) : [];
    const facts =
      access &&
      toDict({
        cluster_layout: {
          ...layout,
          ...controlPlaneLayout(access, groups.masters, nodes, leader),
          may_init: againstFounding.length === 0,
        },
      });
    const ownNodes = nodes.filter(({ host }) => inPlay.has(host));

    const found: Problem[] = [
      ...[...missing].map(
        ([host, { message, mend }]): Problem => ({
          check: 'reach',
          hosts: [host],
          message,
          mend: mend ?? 'Mend it, or leave it out with --limit.',
        }),
      ),
      ...(checks.includes('variables') ? await checkNodeSettings(ownNodes, facts, context) : []),
      ...checkGroups(groups),
      ...checkVersions(versions),
      ...(restored?.problems ?? []),
      ...ownNodes.flatMap((node) => checkNode(node, expected)),
      ...etcdOnly.filter(({ host }) => inPlay.has(host)).flatMap((node) => checkEtcdHost(node, expected)),
      ...(leader && checks.includes('etcd') ? await checkEtcd(gathered, leader, versions.etcd, context) : []),
      ...againstFounding,
      ...(leader && checks.includes('leader') ? await checkGrowth(ownNodes, leader, context.fleet) : []),
      ...(access && checks.includes('endpoint') ? await checkEndpoint(access, nodes, leader, context) : []),
      ...checkIdentities(all),
      ...(await checkContainerd(ownNodes, versions.containerd, context.fleet)),
      ...(Array.isArray(ranges) ? ranges : checkNetwork(nodes, ranges, podSubnets, pod_network)),
      ...checkPodNetwork(nodes, pod_network),
      ...all
        .filter(({ host }) => inPlay.has(host))
        .flatMap(({ host }) => checkVariables(host, context.fleet.scope(host), pod_network, context.conceal)),
      ...(facts && checks.includes('settings') ? await checkSettings(ownNodes, leader, facts, context) : []),
    ];
    const problems = found.filter(({ check }) => !leader || checks.includes(check));
    const isExcused = ({ check, hosts = [] }: Problem) =>
      ignore.includes(check) || (check === 'reach' && !hosts.some((host) => inPlay.has(host)));
    if (!facts || !problems.every(isExcused)) {
      throw new ModuleError(describeProblems(problems.filter((problem) => !leader || !isExcused(problem))), {
        mend: 'No host was changed. To go on in spite of a check, list its name in preflight_ignore.',
      });
    }
    if (problems.length > 0) context.warn(describeProblems(problems));
    if (
      pod_network === 'bridge' &&
      context.scope.get('ansible_limit') &&
      leader.isMember &&
      nodes.some(({ host }) => inPlay.has(host) && !leader.routes.has(host))
    ) {
      context.warn(
        'The nodes that --limit leaves out get no route to the new ones. Run `slipway run containerd` without it.',
      );
    }

    for (const { host } of all) context.fleet.addFacts(host, facts);
    return { leader: leader.host };
  },
});
