import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../src/base/paths.ts';
import { scratch } from './support/scratch.ts';

test('the package leaves out the secrets that runs put beside a shipped inventory', () => {
  const { scripts, ...manifest } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const cwd = scratch({
    'package.json': JSON.stringify(manifest),
    'inventory/sample/hosts': '',
    'inventory/sample/.kube/config': '',
    'inventory/sample/backups/kubernetes.tar.gz': '',
  });
  const [{ files }] = Object.values(JSON.parse(execFileSync('npm', ['pack', '--dry-run', '--json'], { cwd })));
  expect(files.map(({ path }) => path)).toEqual(['inventory/sample/hosts', 'package.json']);
});
