import { InputError } from '../../base/errors.ts';
import { reloadSystemd } from '../../host/systemd.ts';
import { defineModule } from '../module.ts';
import { choice, flag, text } from '../types.ts';
import { manageUnit, unitParameters } from './manage-unit.ts';

export const systemd = defineModule({
  name: 'systemd',
  otherNames: ['systemd_service'],
  summary: 'Starts, stops, enables and masks systemd units.',
  aliases: { service: 'name', unit: 'name', 'daemon-reload': 'daemon_reload', 'daemon-reexec': 'daemon_reexec' },
  parameters: () => ({
    name: text().optional().describe('The unit; `.service` is implied.'),
    ...unitParameters(),
    masked: flag().optional().describe('Whether it is barred from starting.'),
    daemon_reexec: flag().default(false).describe('First have systemd run itself anew.'),
    force: flag().default(false).describe('Replace links that are in the way of enabling or masking.'),
    no_block: flag().default(false).describe('Do not wait for the unit to start or stop.'),
    scope: choice('system').default('system').describe("Whose units: only the system's are supported."),
  }),

  async run({ name, state, enabled, masked, daemon_reload, daemon_reexec, force, no_block }, { host }) {
    const isAboutUnit = [state, enabled, masked].some((each) => each !== undefined);
    if (isAboutUnit && !name) throw new InputError("The systemd module needs the parameter 'name'");
    if (name && /[*?[]/.test(name)) {
      throw new InputError(`The systemd module takes one unit, not the pattern '${name}'`, { mend: 'Use a loop.' });
    }
    if (daemon_reload) await reloadSystemd(host);
    if (daemon_reexec)
      await host.perform({ kind: 'service', summary: 're-execute systemd', script: 'systemctl daemon-reexec' });
    if (!name) return { changed: false, name: null, status: {} };
    const flags = [...(force ? ['--force'] : []), ...(no_block ? ['--no-block'] : [])];
    return manageUnit(host, name, { state, enabled, masked, flags });
  },
});
