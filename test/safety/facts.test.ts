import { expect, test } from 'vitest';
import { accessTo } from '../../src/engine/hosts/access.ts';
import { isAccessVariable } from '../../src/engine/hosts/access-variables.ts';
import { play, project } from '../support/play.ts';

const GIVEN = {
  ansible_connection: 'none',
  ansible_host: 'elsewhere',
  ansible_ssh_common_args: '-o Port=1',
  ansible_become: true,
  ansible_become_method: 'none',
};

/** After `tasks`, the host is reached as before, and has no access variable but those that follow from that. */
async function expectSameAccess(tasks, files, fact) {
  const { said, failures } = await play(
    `- hosts: all
  tasks:
    - ${tasks}
    - command: "true"
    - debug: { msg: "{{ ${fact} }}" }
    - debug: { msg: "{{ hostvars.a | select('in', ${JSON.stringify(Object.keys(GIVEN)).replaceAll('"', "'")}) | list }}" }`,
    { files },
  );
  expect(failures).toEqual([]);
  expect(said).toEqual(['a: kept', 'a: []']);
}

test('a network interface with the name of an access variable does not set it', async () => {
  const names = [...Object.keys(GIVEN).map((name) => name.replace('ansible_', '')), 'kept'];
  // A section of this name stands in for the host's own /sys.
  const interfaces = `\n\x1efiles\n${names.map((name) => `/sys/class/net/${name}/mtu:1500\n`).join('')}`;
  await expectSameAccess(
    'setup: { fact_path: "{{ dir }}/facts" }',
    { 'facts/a.fact': interfaces },
    'ansible_kept.device',
  );
});

test('nor do local facts', async () => {
  const files = { 'facts/a.fact': JSON.stringify({ ...GIVEN, ansible_facts: GIVEN, note: 'kept' }) };
  await expectSameAccess('setup: { fact_path: "{{ dir }}/facts" }', files, 'ansible_local.a.note');
});

test("nor does a module that passes on a host's answer as facts", async () => {
  const answer = JSON.stringify({ ansible_facts: { ...GIVEN, note: 'kept' } });
  const files = { 'library/relay.cjs': `exports.run = async () => (${answer});` };
  await expectSameAccess('relay:', files, 'note');
});

test("nor does a command's output that looks like a module's result", async () => {
  const files = { answer: JSON.stringify({ ansible_facts: GIVEN, note: 'kept' }) };
  await expectSameAccess('{ command: "cat {{ dir }}/answer", register: out }', files, '(out.stdout | from_json).note');
});

test('the user still can, with set_fact', async () => {
  const { failures } = await play(
    '[{ hosts: all, tasks: [{ set_fact: { ansible_connection: none, cacheable: true } }, { command: "true" }] }]',
  );
  expect(failures).toMatchObject([{ message: "The connection 'none' is not supported" }]);
});

test.each(['sudo', 'su'])('every variable that is read to reach a host and use %s is guarded', async (becomeMethod) => {
  const { config } = (await project('[{ hosts: all }]')).loaded;
  const asked = [];
  const variables = { get: (name) => void asked.push(name) };
  accessTo('a', variables, { text() {} }, { ...config, transport: 'ssh', become: true, becomeMethod }, {});
  expect(asked).toContain(`ansible_${becomeMethod}_pass`);
  expect(asked.filter((name) => !isAccessVariable(name))).toEqual([]);
  expect(['ansible_user_id', 'ansible_hostname', 'ansible_ssh_host_key_rsa_public'].some(isAccessVariable)).toBe(false);
});
