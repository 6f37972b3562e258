import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';
import { GATEWAY } from '../../../src/lab/network.ts';
import { startDaemon } from '../support/daemon.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

/** In an order that one cluster can live through. */
const PAGES = [
  'offline-plan',
  'plan',
  'offline',
  'packages',
  'images',
  'certificates',
  'upgrade',
  'backup',
  'vault',
  'remove-and-reset',
];
/** These pages' commands are, or are run by, other tests. */
const ELSEWHERE = ['lab', 'jenkins', 'etcd', 'own-hosts'];

const commandsOf = (page) =>
  [...readFileSync(packagePath('docs', `${page}.md`), 'utf8').matchAll(/^```sh\n(.*?)^```/gms)].flatMap(([, block]) =>
    block
      .trim()
      .split('\n')
      .map((line) => line.replace(/ +#.*/, '')),
  );

const rig = new Rig();
const cwd = join(rig.inventory, 'project');
let [master, worker] = [];

/** Types a command in the project, with this cluster's names in place of the manual's, and answers in place of questions. */
async function type(command) {
  const line = command
    .replace(/\bnode2\b|worker3,worker4/, worker)
    .replace(/backup_file=\S+/, 'backup_file=$(ls inventory/backups/*.tar.gz | tail -n 1)')
    .replace('inventory/sample', packagePath('inventory/sample'))
    .replace('arch=arm64', 'arch=amd64')
    .replace(/(vault create.*) *|--ask-vault-pass/, '$1 --vault-password-file password')
    .replace(/run (restore|remove-node|reset)/, '$& -e confirm=$1');
  const script = `unset ANSIBLE_INVENTORY; ${line}`;
  const { code, stdout, stderr } = await lab.run(['sh', '-c', script], { cwd, env: { EDITOR: 'cp secret.yml' } });
  expect(code, `${line}\n${stdout}${stderr}`).toBe(0);
}

beforeAll(async () => {
  [[master, worker]] = await Promise.all([rig.boot(2), lab.slipway(['init', cwd])]);
  rig.regroup({ masters: [master], workers: [worker] });
  cpSync(join(rig.inventory, 'hosts'), join(cwd, 'inventory/hosts'));
  cpSync(lab.paths.knownHosts, join(cwd, 'known_hosts'));
  cpSync(packagePath('inventory/lab/group_vars'), join(cwd, 'inventory/group_vars'), { recursive: true });
  writeFileSync(join(cwd, 'password'), 'sesame');
  writeFileSync(join(cwd, 'secret.yml'), 'db_password: hunter2');
});
afterAll(() => rig.close());

test('no page with commands is left out', () => {
  const pages = readdirSync(packagePath('docs')).map((name) => name.replace('.md', ''));
  expect(pages.filter((page) => commandsOf(page).length > 0).sort()).toEqual([...PAGES, 'mirror', ...ELSEWHERE].sort());
});

test.each(PAGES)('the commands of %s', async (page) => {
  if (page === 'upgrade') await rig.controlPlaneIsReady();
  for (const command of commandsOf(page)) await type(command);
});

test('the commands of mirror', async () => {
  for (const command of commandsOf('mirror')) {
    const words = command.replace('10.0.0.5:5000', `${GATEWAY}:0`).replace('cluster.tar', join(cwd, 'cluster.tar'));
    const mirror = await startDaemon(words.split(' '), /^Serving .* at (\S+)/m);
    const { code } = await lab.run(['curl', '-fsS', `${mirror.address}/v2/`]);
    expect([code, await mirror.stop()]).toEqual([0, 0]);
  }
});
