import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { slipway } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';
import { startSshServer } from '../support/ssh-server.ts';

async function overSsh(tasks, files = {}) {
  const server = await startSshServer();
  onTestFinished(() => server.close());
  const cwd = scratch({
    'ansible.cfg': `[defaults]\ninventory = hosts\nprivate_key_file = ${server.privateKeyFile}\n`,
    hosts: `n[1:2] ansible_host=127.0.0.1 ansible_port=${server.port} ansible_user=${server.user}`,
    'play.yml': `- hosts: all\n  gather_facts: false\n  tasks:\n${tasks}`,
    ...files,
  });
  const trusting = ['--ssh-common-args', `-o UserKnownHostsFile=${server.knownHostsFile}`];
  return { cwd, server, trusting, run: (...args) => slipway(['run', 'play.yml', ...args], { cwd }) };
}

const WRITE =
  '    - copy: { content: "{{ inventory_hostname }}", dest: "{{ playbook_dir }}/{{ inventory_hostname }}.txt" }';

test('applies a playbook over SSH, and changes nothing the second time', async () => {
  const { cwd, run, trusting } = await overSsh(WRITE);
  const first = await run(...trusting);
  expect(first.stdout).toMatch(
    /PLAY RECAP \*+\nn1 +: ok=1 +changed=1 +unreachable=0 +failed=0 +skipped=0 +rescued=0 +ignored=0/,
  );
  expect([first.code, readFileSync(join(cwd, 'n2.txt'), 'utf8')]).toEqual([0, 'n2']);
  expect((await run(...trusting)).stdout).not.toContain('changed=1');
});

test('an unknown host key is refused until it is accepted, or checking is off', async () => {
  const { cwd, run } = await overSsh(WRITE);
  const refused = await run();
  expect([refused.code, existsSync(join(cwd, 'n1.txt'))]).toEqual([4, false]);
  expect(refused.stdout).toContain('--accept-new-host-keys');
  expect((await slipway(['run', 'play.yml'], { cwd, env: { ANSIBLE_HOST_KEY_CHECKING: 'False' } })).code).toBe(0);
  expect((await run('--accept-new-host-keys')).code).toBe(0);
  expect((await run()).code).toBe(0);
});

test('an unreachable host exits 4, and the others go on', async () => {
  const closed = createServer().listen(0, '127.0.0.1');
  await once(closed, 'listening');
  const { port } = closed.address();
  closed.close();
  const { cwd, run, trusting } = await overSsh(WRITE, { 'host_vars/n1.yml': `ansible_port: ${port}` });
  const { code, stdout } = await run(...trusting);
  expect([code, existsSync(join(cwd, 'n2.txt'))]).toEqual([4, true]);
  expect(stdout).toMatch(/\[n1\]: UNREACHABLE!.*refused/);
});

test('an undefined variable exits 2, names its line, and writes nothing', async () => {
  const { cwd, run, trusting } = await overSsh('    - template: { src: t.j2, dest: "{{ playbook_dir }}/out/t" }', {
    't.j2': 'fine\n{{ missing }}\n',
    'out/.keep': '',
  });
  const { code, stdout, stderr } = await run(...trusting);
  expect([code, readdirSync(join(cwd, 'out'))]).toEqual([2, ['.keep']]);
  expect(stdout).toMatch(/missing[\s\S]*t\.j2:2/);
  expect(stdout + stderr).not.toMatch(/\n\s+at .*\.js/);
});

test('a fault in the playbook exits 4 before any host is reached, and a missing one exits 1', async () => {
  const { cwd, run, trusting } = await overSsh(`${WRITE}\n    - comand: x`);
  const { code, stderr } = await run(...trusting);
  expect([code, existsSync(join(cwd, 'n1.txt'))]).toEqual([4, false]);
  expect(stderr).toContain('play.yml:5');
  expect(await slipway(['run', 'sit'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Did you mean 'site'?"),
  });
});

test('Ctrl-C ends the commands, prints the recap and exits 130', async () => {
  const { cwd, run, trusting } = await overSsh(
    '    - ping:\n    - shell: echo $$ >{{ playbook_dir }}/pid; exec sleep 600',
  );
  const running = run(...trusting, '--limit', 'n1');
  const pid = await vi.waitFor(() => Number(/^\d+\n/.exec(readFileSync(join(cwd, 'pid'), 'utf8'))[0]), 30_000);
  running.child.kill('SIGINT');
  expect(await running).toMatchObject({ code: 130, stdout: expect.stringContaining('PLAY RECAP') });
  await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(), 30_000);
});
