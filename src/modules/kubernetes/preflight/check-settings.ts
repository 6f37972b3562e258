import { isDeepStrictEqual } from 'node:util';
import type { Scope } from '../../../template/scope.ts';
import { type Dict, toJson } from '../../../template/value.ts';
import type { ModuleContext } from '../../module.ts';
import { readApplied } from '../settings/records.ts';
import { judge } from '../settings/rules.ts';
import { fieldsOf, wantedSettings } from '../settings/settings.ts';
import { CLUSTER_STAGES, NODE_STAGE, type Stage } from '../settings/stages.ts';
import type { Node } from './node.ts';
import type { Problem } from './problem.ts';

/** Variables that count only as the leader has them. */
const SHARED = ['kubelet_config', 'kube_proxy_config', 'kubeadm_cluster_config', 'api_extra_sans'];

/**
 * The changed settings that a running cluster cannot take.
 * @param facts What the roles' variables build on, and the hosts do not have yet.
 */
export async function checkSettings(
  nodes: readonly Node[],
  leader: Node,
  facts: Dict,
  context: ModuleContext,
): Promise<Problem[]> {
  const { fleet, warn } = context;
  warnOfOwnValues(nodes, leader, facts, context);
  const shared = fleet.scope(leader.host, facts);
  // Rendered now, so that flags which kubeadm's API cannot take stop the run before any host changes.
  if (Object.keys(fieldsOf(toJson(shared.get('kubeadm_cluster_config') ?? null))).length > 0)
    shared.get('cluster_configuration');
  if (!leader.isMember) return [];

  const check = async ({ host }: Node, stage: Stage): Promise<Problem[]> => {
    const { settings } = await readApplied(await fleet.reach(host), stage);
    if (!settings) {
      if (host === leader.host)
        warn('Slipway did not start this cluster, so it leaves its kubeadm and kubelet settings as they are');
      return [];
    }
    const wanted = wantedSettings(fleet.scope(host, facts), shared)(stage.part);
    return judge(stage.part, settings, wanted).refusals.map((refusal) => ({
      check: 'settings',
      hosts: [host],
      ...refusal,
    }));
  };
  const found = await Promise.all([
    ...CLUSTER_STAGES.map((stage) => check(leader, stage)),
    ...nodes.filter((node) => node.isMember).map((node) => check(node, NODE_STAGE)),
  ]);
  return [...found.flat(), ...checkOverriddenVersion(leader, shared)];
}

/** `checkNode` knows only of `kubernetes_version`. */
function checkOverriddenVersion({ host, serves }: Node, variables: Scope): Problem[] {
  const { kubernetesVersion = serves } = fieldsOf(toJson(variables.get('kubeadm_cluster_config') ?? null));
  if (String(kubernetesVersion).replace(/^v/, '') === String(serves)) return [];
  const message = `it runs Kubernetes ${serves}, and kubeadm_cluster_config asks for ${kubernetesVersion}`;
  return [{ check: 'settings', hosts: [host], message, mend: 'Take kubernetesVersion out of it.' }];
}

function warnOfOwnValues(nodes: readonly Node[], leader: Node, facts: Dict, { fleet, warn }: ModuleContext): void {
  const scopes = nodes.map(({ host }) => ({ host, scope: fleet.scope(host, facts) }));
  const shared = fleet.scope(leader.host, facts);
  for (const name of SHARED) {
    const counts = toJson(shared.get(name) ?? null);
    const strays = scopes.filter(({ scope }) => {
      const own = toJson(scope.get(name) ?? null);
      return Object.keys(own ?? {}).length > 0 && !isDeepStrictEqual(own, counts);
    });
    const hosts = strays.map(({ host }) => host).join(', ');
    if (hosts) warn(`${name} is one for the whole cluster, as ${leader.host} has it: that of ${hosts} has no effect`);
  }
}
