import { expect, test } from 'vitest';
import { findModule } from '../../../src/modules/registry.ts';
import { runModule } from '../../support/module.ts';

// What the firewalls do is compared with Ansible on lab nodes. This host has no methods, so nothing here can reach one.
test.each([
  ['iptables', { jump: 'DROP' }, "needs the parameter 'chain'"],
  ['iptables', { chain: 'INPUT', flush: true, policy: 'DROP' }, 'not both'],
  ['iptables', { chain: 'INPUT', match_set: 'ours' }, 'go together'],
  ['community.general.ufw', { port: 22 }, 'needs one of'],
  ['ansible.posix.firewalld', { port: '80/tcp', service: 'http', state: 'enabled' }, 'only one of: service, port'],
  ['firewalld', { zone: 'ours', state: 'present' }, 'only be changed on disk'],
  ['firewalld', { port: '80/tcp', permanent: true, state: 'present' }, 'only for zones'],
])('%s refuses %j', async (name, args, words) => {
  const result = await runModule(findModule(name), args, { host: {} });
  expect(result).toMatchObject({ failed: true, msg: expect.stringContaining(words) });
});
