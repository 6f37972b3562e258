import type { Host } from '../../../host/host.ts';
import { str } from '../../../template/python/str.ts';
import { asDict } from '../../../template/python/types.ts';
import { toJson } from '../../../template/value.ts';
import type { ModuleContext } from '../../module.ts';
import { DEFAULT_PKI } from '../paths.ts';
import { type Fields, fieldsOf } from '../settings/settings.ts';
import { certificatesIn } from './expiry.ts';
import type { Holder } from './report.ts';

/** A host with certificates of the cluster. */
export interface Member extends Holder {
  readonly machine: Host;
  /** A host of an external etcd is no node. */
  readonly node?: { readonly name: string; readonly address: string };
  /** It is a control plane or runs etcd. Another's word is not taken for what a certificate is to say. */
  readonly isTrusted: boolean;
}

/** What ClusterConfiguration says about certificates. */
export function certificateSettings({ scope }: ModuleContext): Fields & { readonly certificatesDir: string } {
  const given = fieldsOf(toJson(scope.get('kubeadm_cluster_config') ?? null));
  const { certificatesDir = DEFAULT_PKI, certificateValidityPeriod, encryptionAlgorithm, featureGates } = given;
  return { certificatesDir: String(certificatesDir), certificateValidityPeriod, encryptionAlgorithm, featureGates };
}

function hostsIn({ scope }: ModuleContext, ...names: string[]): Set<string> {
  const groups = asDict(scope.get('groups') ?? null);
  return new Set(names.flatMap((name) => [groups.get(name) ?? []].flat().map(str)));
}

/** etcd comes before the control planes, which rest on it. */
export const trustedHosts = (context: ModuleContext) => [...hostsIn(context, 'etcd', 'masters')];

export function gatherMembers(hosts: readonly string[], context: ModuleContext): Promise<Member[]> {
  const probe = certificatesIn(certificateSettings(context).certificatesDir);
  const nodes = asDict(asDict(context.scope.get('cluster_layout') ?? null).get('nodes') ?? null);
  const [trusted, kubelets] = [trustedHosts(context), hostsIn(context, 'masters', 'workers')];
  const gather = async (host: string): Promise<Member> => {
    const machine = await context.fleet.reach(host);
    const { name, address } = fieldsOf(toJson(nodes.get(host) ?? null));
    return {
      host,
      machine,
      node: kubelets.has(host) ? { name: String(name), address: String(address) } : undefined,
      isTrusted: trusted.includes(host),
      certificates: await machine.look(probe),
    };
  };
  const ordered = new Set([...trusted.filter((host) => hosts.includes(host)), ...hosts]);
  return Promise.all([...ordered].map(gather));
}
