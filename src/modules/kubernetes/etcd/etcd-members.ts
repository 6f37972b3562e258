import { findUnit } from '../../../host/systemd.ts';
import { toJson } from '../../../template/value.ts';
import { defineModule } from '../../module.ts';
import { integer, list, text } from '../../types.ts';
import { fieldsOf } from '../settings/settings.ts';
import { converge } from './converge.ts';
import type { EtcdHost } from './service.ts';
import { stateOf } from './state.ts';

export const etcdMembersModule = defineModule({
  name: 'etcd_members',
  collection: 'slipway',
  summary:
    'Starts an external etcd, joins new members and restarts changed ones, one at a time. Each has its config in `etcd_configuration`.',
  parameters: () => ({
    members: list(text()).describe('All hosts of etcd.'),
    hosts: list(text()).describe('The hosts that may be changed.'),
    unreachable: list(text()).default([]).describe('The hosts that cannot be asked.'),
    timeout: integer().default(600).describe('Seconds to wait for each step.'),
  }),

  async run({ members, hosts, unreachable, timeout }, context) {
    const lookAt = async (name: string): Promise<EtcdHost> => {
      const host = await context.fleet.reach(name);
      const [state, unit] = await Promise.all([stateOf(host), findUnit(host, 'etcd')]);
      const scope = context.fleet.scope(name);
      const fields = (variable: string) => fieldsOf(toJson(scope.get(variable) ?? null));
      const [wanted, chosen] = [fields('etcd_configuration'), Object.keys(fields('etcd_config'))];
      const isRunning = unit.properties.SubState === 'running';
      return { ...state, name, host, wanted, chosen, isRunning, isInPlay: hosts.includes(name), seconds: timeout };
    };
    const all = await Promise.all(members.filter((name) => !unreachable.includes(name)).map(lookAt));
    await converge(
      all,
      members.filter((name) => unreachable.includes(name)),
      context,
    );
    return {};
  },
});
