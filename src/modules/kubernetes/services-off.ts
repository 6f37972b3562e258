import type { Host } from '../../host/host.ts';
import { controlUnit, findUnit } from '../../host/systemd.ts';
import { defineModule } from '../module.ts';
import { list, text } from '../types.ts';

export const servicesOff = defineModule({
  name: 'services_off',
  collection: 'slipway',
  summary: 'Stops and disables services, passing over those that a host does not have.',
  parameters: () => ({
    names: list(text()).describe('The services.'),
  }),

  async run({ names }, { host }) {
    await turnOff(host, names);
    return {};
  },
});

export async function turnOff(host: Host, names: readonly string[]): Promise<void> {
  const units = await Promise.all(names.map(async (name) => ({ name, ...(await findUnit(host, name)) })));
  for (const { name, active, enabled, properties } of units) {
    if (active) await controlUnit(host, 'stop', name);
    if (enabled && properties.UnitFileState !== 'static') await controlUnit(host, 'disable', name);
  }
}
