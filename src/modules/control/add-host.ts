import { defineModule } from '../module.ts';
import { list, text } from '../types.ts';

export const addHost = defineModule({
  name: 'add_host',
  summary: 'Adds a host to the inventory for the rest of the run, with a variable for each other parameter.',
  takesAnyParameter: true,
  runsOnce: true,
  aliases: { host: 'name', hostname: 'name', group: 'groups', groupname: 'groups' },
  parameters: () => ({
    name: text().refine(Boolean, 'must not be empty').describe('The host, with `:PORT` if need be.'),
    groups: list(text()).default([]).describe('The groups to put it in.'),
  }),

  async run({ name, groups }, { fleet }, variables) {
    const [, host = name, port] = /^([^:]+):(\d+)$/.exec(name) ?? [];
    const all = port ? new Map(variables).set('ansible_ssh_port', Number(port)) : variables;
    const names = groups.map((group) => group.trim());
    return { changed: fleet.addHost(host, names, all), add_host: { host_name: host, groups: names, host_vars: all } };
  },
});
