import { SlipwayError } from '../../../base/errors.ts';
import { str } from '../../../template/python/str.ts';
import { asDict } from '../../../template/python/types.ts';
import { defineModule, ModuleError } from '../../module.ts';
import { externalEtcd, groupsOf } from '../preflight/groups.ts';
import { surveyDeparture } from '../remove/departure.ts';

export const checkReset = defineModule({
  name: 'check_reset',
  collection: 'slipway',
  summary: "Fails if a control plane outside this run still counts on one of the play's hosts.",
  onlyReads: true,
  runsOnce: true,
  parameters: () => ({}),

  async run(_, context) {
    const { scope } = context;
    const hosts = ['ansible_play_hosts_all', 'hosts_of_other_shards'].flatMap((name) => scope.get(name) ?? []).map(str);
    const groups = groupsOf(asDict(scope.get('groups') ?? null));
    if (groups.masters.every((host) => hosts.includes(host))) {
      const keepers = externalEtcd(groups).filter((host) => !hosts.includes(host));
      if (keepers.length === 0) return {};
      throw new ModuleError(
        `etcd on ${keepers.join(', ')} would keep a cluster whose keys are gone. No host was changed`,
        {
          mend: 'Reset the group `etcd` too, or add `-e reset_force=true`.',
        },
      );
    }

    const ask = await surveyDeparture(hosts, context);
    const { leavers, controlPlanes, etcd } = await ask();
    const [controlPlane] = controlPlanes;
    // Without a quorum etcd may not list its members, and their data is then the only way back to one.
    const mayVote = leavers.filter(({ host, machine }) =>
      externalEtcd(groups).length > 0
        ? groups.etcd.includes(host)
        : machine?.isControlPlane && machine.cluster === controlPlane?.cluster,
    );
    if (controlPlane && etcd instanceof SlipwayError && mayVote.length > 0) {
      const names = mayVote.map(({ host }) => host).join(', ');
      throw new ModuleError(`etcd does not answer, and may need ${names} to regain its quorum. No host was changed`, {
        mend: 'Bring its members back or restore a backup first, or add `-e reset_force=true`.',
      });
    }
    // What is left on a host that is bare already, or is another cluster's, is nothing that this cluster would miss.
    const needed = leavers
      .filter(({ machine, object, member }) => member ?? (object && machine?.cluster === controlPlane?.cluster))
      .map(({ host }) => host);
    if (!controlPlane || needed.length === 0) return {};
    const loss = leavers.some(({ member }) => member) ? 'etcd would keep a dead member' : 'a stale Node would be left';
    throw new ModuleError(
      `The cluster on ${controlPlane.host} goes on, and still has ${needed.join(', ')}: ${loss}. No host was changed`,
      { mend: `Run \`slipway run remove-node -e node=${needed}\`, or add \`-e reset_force=true\`.` },
    );
  },
});
