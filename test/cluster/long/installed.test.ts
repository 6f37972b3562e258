import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

const root = mkdtempSync(join(tmpdir(), 'slipway-installed-'));
const checkout = join(root, 'checkout');
const NPM_INSTALL = 'npm install --prefer-offline --no-audit --no-fund';

async function sh(cwd: string, script: string) {
  const ran = promisify(execFile)('sh', ['-ec', script], { cwd, maxBuffer: 2 ** 26 });
  return (await ran.catch((error) => Promise.reject(new Error(`${error.message}${error.stdout}`)))).stdout;
}

beforeAll(async () => {
  const isOwn = (path) => !/^(node_modules|dist|\.git)$/.test(path.slice(packagePath().length + 1));
  cpSync(packagePath(), checkout, { recursive: true, filter: isOwn });
  await sh(checkout, 'git init -q; git add .; git -c user.name=test -c user.email=test@example.com commit -qm all');
});
afterAll(() => rmSync(root, { recursive: true }));

async function packed() {
  await sh(checkout, `ln -s ${packagePath('node_modules')} .; npm pack --pack-destination ..`);
  return join(root, 'slipway-*.tgz');
}

describe.each([
  ['npm pack', packed],
  ['a git URL', async () => `git+file://${checkout}`],
])('installed from %s', (_, source) => {
  const rig = new Rig();
  const home = mkdtempSync(join(root, 'home-'));
  const project = join(home, 'my-cluster');
  const slipway = join(home, 'node_modules/.bin/slipway');

  beforeAll(async () => {
    writeFileSync(join(home, 'package.json'), '{ "type": "module" }');
    await sh(home, `${NPM_INSTALL} ${await source()} @types/node@20`);
  });
  afterAll(() => rig.close());

  test('init and site build a cluster', async () => {
    await sh(home, `${slipway} init my-cluster`);
    const nodes = await rig.boot(2);
    rig.regroup({ masters: [nodes[0]], workers: [nodes[1]] });
    cpSync(join(rig.inventory, 'hosts'), join(project, 'inventory/hosts'));
    cpSync(lab.paths.knownHosts, join(project, 'known_hosts'));
    const settings = readFileSync(join(home, 'node_modules/slipway/inventory/lab/group_vars/all.yml'));
    writeFileSync(join(project, 'inventory/group_vars/all.yml'), settings);

    await sh(project, `${slipway} lab run env -u ANSIBLE_INVENTORY slipway run site`);
    expect(await rig.readyNodes()).toEqual(nodes);
  });

  test("the manual's program has types, and runs", async () => {
    const cwd = join(home, 'program');
    const manual = readFileSync(packagePath('docs/plan.md'), 'utf8');
    const [, example] = /```ts\n(import .* from 'slipway';[^`]*(?:`[^`]+)*?)```/.exec(manual);
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'example.ts'), `${example}\n// @ts-expect-error\nif (false) load({ playbooks: 1 });\n`);
    writeFileSync(join(cwd, 'hosts'), 'here ansible_connection=local\n');
    writeFileSync(join(cwd, 'site.yml'), '- { hosts: all, tasks: [copy: { content: hello, dest: ./greeting }] }\n');
    await sh(cwd, `${packagePath('node_modules/.bin/tsc')} --strict --module nodenext --types node example.ts`);
    expect(await sh(cwd, 'node example.js')).toBe('here: ok, 1 changed\n');
    expect(await sh(cwd, 'node example.js')).toBe('');
  });
});
