import { X509Certificate } from 'node:crypto';
import type { Host } from '../../../host/host.ts';
import { asDict } from '../../../template/python/types.ts';
import { toJson } from '../../../template/value.ts';
import { defineModule, type Fleet, ModuleError } from '../../module.ts';
import { dict, list, text } from '../../types.ts';
import { ETCD_PKI } from '../paths.ts';
import { fieldsOf } from '../settings/settings.ts';
import { AUTHORITY, issue, type Pair, readPair, type Subject, writePair } from './issue.ts';
import { hasData } from './state.ts';

const SERVING = ['etcd/server', 'etcd/peer'];
const OF_MEMBER = [...SERVING, 'etcd/healthcheck-client'];
const OF_CONTROL_PLANE = ['apiserver-etcd-client'];

interface Holder extends Subject {
  readonly inventoryName: string;
  readonly host: Host;
  readonly isEtcd: boolean;
  readonly authority: Pair;
  /** Something runs, or has data, that rests on the authority which it has. */
  readonly isBound: boolean;
  /** The certificates that it needs, each with what it has. */
  readonly pairs: readonly (readonly [file: string, Pair])[];
}

export const etcdCertificates = defineModule({
  name: 'etcd_certificates',
  collection: 'slipway',
  summary:
    "Gives an external etcd's members and the control planes the certificates that they lack, from one authority.",
  parameters: () => ({
    members: list(text()).describe('The hosts of etcd that can be reached. Each gets the key of the authority.'),
    hosts: list(text()).describe('The members and control planes that may be changed.'),
    cluster: dict().describe("kubeadm's ClusterConfiguration."),
  }),

  async run({ members, hosts, cluster }, { fleet, conceal }) {
    const names = [...new Set([...members, ...hosts])];
    const all = await Promise.all(names.map((name) => lookAt(name, members.includes(name), fleet)));
    const own = all.filter(({ inventoryName }) => hosts.includes(inventoryName));
    const keeper = keeperAmong(all);
    const first = keeper ?? own.find(({ isEtcd }) => isEtcd);
    if (!first) throw new ModuleError('etcd has no authority yet', { mend: 'Run `slipway run etcd` without --limit.' });
    const signer = { host: first.host, cluster: fieldsOf(toJson(cluster)), conceal };
    const authority = keeper?.authority ?? (await issue(signer, AUTHORITY, first));

    const lacking = own.filter((each) => !keeper || !isSame(each, keeper) || (each.isEtcd && !each.authority.key));
    await Promise.all(
      lacking.map(({ host, isEtcd }) => writePair(host, AUTHORITY, isEtcd ? authority : { crt: authority.crt })),
    );
    const issuing = own.map(async (holder) => {
      for (const [file, pair] of holder.pairs) {
        if (keeper && isSound(pair, authority, SERVING.includes(file) ? holder.address : undefined)) continue;
        const host = holder.isEtcd ? holder.host : first.host;
        await writePair(holder.host, file, await issue({ ...signer, host }, file, holder));
      }
    });
    await Promise.all(issuing);
    return {};
  },
});

async function lookAt(inventoryName: string, isEtcd: boolean, fleet: Fleet): Promise<Holder> {
  const [host, scope] = [await fleet.reach(inventoryName), fleet.scope(inventoryName)];
  const node = asDict(scope.get('this_node') ?? null);
  const isControlPlane = [scope.get('group_names')].flat().includes('masters');
  const files = [...(isEtcd ? OF_MEMBER : []), ...(isControlPlane ? OF_CONTROL_PLANE : [])];
  const [authority, data, pairs] = await Promise.all([
    readPair(host, AUTHORITY),
    hasData(host),
    Promise.all(files.map(async (file) => [file, await readPair(host, file)] as const)),
  ]);
  const isBound = authority.crt !== undefined && (data || (isControlPlane && node.get('is_member') === true));
  const [name, address] = [String(node.get('name')), String(node.get('address'))];
  return { inventoryName, name, address, host, isEtcd, authority, isBound, pairs };
}

const isSame = (one: Holder, other: Holder) => String(one.authority.crt) === String(other.authority.crt);

/** The member that has the authority and its key. One that is in use is never replaced. */
function keeperAmong(all: readonly Holder[]): Holder | undefined {
  const [bound, ...others] = all.filter(({ isBound }) => isBound);
  const keepers = all.filter(({ isEtcd, authority }) => isEtcd && authority.crt && authority.key);
  if (!bound) return keepers[0];
  const stranger = others.find((other) => !isSame(other, bound));
  if (stranger) {
    throw new ModuleError(`${stranger.inventoryName} and ${bound.inventoryName} trust different authorities for etcd`, {
      mend: 'One belongs to another cluster. Take it out of the inventory, or reset it.',
    });
  }
  const keeper = keepers.find((each) => isSame(each, bound));
  if (keeper) return keeper;
  throw new ModuleError(`No member of etcd has the key of the authority that ${bound.inventoryName} trusts`, {
    mend: `Put ca.crt and ca.key back in ${ETCD_PKI} on one member, or restore a backup.`,
  });
}

function isSound({ crt, key }: Pair, authority: Pair, address: string | undefined): boolean {
  if (!crt || !key || !authority.crt) return false;
  try {
    const certificate = new X509Certificate(crt);
    const isSigned = certificate.verify(new X509Certificate(authority.crt).publicKey);
    return isSigned && (address === undefined || certificate.checkIP(address) !== undefined);
  } catch {
    return false;
  }
}
