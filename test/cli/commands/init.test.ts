import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';
import { slipway } from '../../support/cli.ts';
import { scratch } from '../../support/scratch.ts';

const read = (...parts) => readFileSync(join(...parts), 'utf8');

test('a new project can be planned, by the copy of Slipway that its package.json names', async () => {
  const root = scratch();
  const { code, stdout } = await slipway(['init', 'my/cluster'], { cwd: root });
  expect([code, stdout]).toEqual([0, expect.stringContaining('Next, in my/cluster:')]);
  const cwd = join(root, 'my/cluster');
  expect(read(cwd, 'Jenkinsfile')).toBe(read(packagePath('Jenkinsfile')));
  expect(read(cwd, '.gitignore')).toMatch(/^\.kube\/$/m);

  const tarball = JSON.parse(read(cwd, 'package.json')).dependencies.slipway.replace('file:', '');
  execFileSync('tar', ['-xzf', tarball, '-C', root], { cwd });
  symlinkSync(packagePath('node_modules'), join(root, 'node_modules'));
  const plan = execFileSync(process.execPath, [join(root, 'package/bin/slipway.js'), 'plan', 'site', '--offline'], {
    cwd,
    env: { PATH: process.env.PATH, HOME: root },
    encoding: 'utf8',
    stdio: 'pipe',
  });
  expect(plan).toMatch(/kubeadm init.*kubeadm join/s);
});

test('files that are there are kept, with what they lack', async () => {
  const files = {
    '.gitignore': 'dist/\n',
    'package.json': '{}',
    'inventory/hosts': 'mine',
    'ansible.cfg': 'inventory=x',
  };
  const cwd = scratch(files);
  symlinkSync('elsewhere', join(cwd, 'Jenkinsfile'));
  const { code, stdout } = await slipway(['init'], { cwd });
  expect(code).toBe(0);
  for (const [path, content] of Object.entries(files)) expect(read(cwd, path)).toBe(content);
  expect(existsSync(join(cwd, 'elsewhere'))).toBe(false);
  expect(stdout).toMatch(/^kept +ansible\.cfg\nkept +\.gitignore .*\.kube\/.*\nkept +package\.json .*npm install/m);
  expect(stdout).toMatch(/^created +inventory\/group_vars\/all\.yml$/m);
});

test('a file in the place of the folder is a clear error', async () => {
  const { code, stderr } = await slipway(['init', 'taken'], { cwd: scratch({ taken: '' }) });
  expect([code, stderr]).toEqual([1, expect.stringContaining('Cannot write taken/inventory/hosts')]);
});
