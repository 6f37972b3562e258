import { InputError } from '../../base/errors.ts';
import { reloadSystemd } from '../../host/systemd.ts';
import { defineModule } from '../module.ts';
import { choice, text } from '../types.ts';
import { manageUnit, unitParameters } from './manage-unit.ts';

const forOtherManagers = () =>
  text().optional().describe('For other service managers: as in Ansible, systemd has no use for it.');

export const service = defineModule({
  name: 'service',
  summary: 'Starts, stops and enables a service, through systemd.',
  aliases: { 'daemon-reload': 'daemon_reload', args: 'arguments' },
  parameters: () => ({
    name: text().describe('The service.'),
    ...unitParameters(),
    sleep: forOtherManagers(),
    pattern: forOtherManagers(),
    runlevel: forOtherManagers(),
    arguments: forOtherManagers(),
    use: choice('auto', 'systemd', 'systemd_service').default('auto').describe('The service manager.'),
  }),

  async run({ name, state, enabled, daemon_reload }, { host }) {
    if (state === undefined && enabled === undefined && !daemon_reload) {
      throw new InputError("The service module needs 'state' or 'enabled'");
    }
    if (daemon_reload) await reloadSystemd(host);
    return manageUnit(host, name, { state, enabled });
  },
});
