import { succeeded } from '../../host/errors.ts';
import type { Probe } from '../../host/probe.ts';
import { rows } from '../facts/snapshot.ts';
import { defineModule } from '../module.ts';

type Service = { name: string; state: string; status: string; source: 'systemd' };

const list = (what: string) => `systemctl ${what} --type service --all --plain --no-legend --no-pager`;

const services: Probe<Record<string, Service>> = {
  script: `${list('list-units')} && echo == && ${list('list-unit-files')}`,
  parse(output) {
    const [units = '', files = ''] = succeeded(output, 'list the services').split(/^==$/m);
    const found: Record<string, Service> = {};
    for (const [name = '', status = ''] of rows(files)) {
      found[name] = { name, state: name.includes('@.') ? 'unknown' : 'inactive', status, source: 'systemd' };
    }
    for (const [name = '', load = '', active = '', sub] of rows(units)) {
      const fault = [load, active].find((word) => ['not-found', 'masked', 'failed'].includes(word));
      const status = fault ?? found[name]?.status ?? active;
      found[name] = { name, state: sub === 'running' ? 'running' : 'stopped', status, source: 'systemd' };
    }
    return found;
  },
};

export const serviceFacts = defineModule({
  name: 'service_facts',
  summary: "Lists the host's services in `ansible_facts.services`.",
  onlyReads: true,
  givesFacts: () => ['services'],
  parameters: () => ({}),
  run: async (_, { host }) => ({ ansible_facts: { services: await host.look(services) } }),
});
