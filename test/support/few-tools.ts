import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { localHost } from './module.ts';
import { scratch } from './scratch.ts';

/** This machine, as if these were the only programs that a module's scripts could find. */
export function hostWith(programs: string[], environment = {}) {
  const bin = scratch();
  const paths = execFileSync('sh', ['-c', 'for each; do command -v "$each"; done', 'sh', ...programs]);
  for (const [index, path] of String(paths).trim().split('\n').entries()) symlinkSync(path, join(bin, programs[index]));
  return localHost({ environment: { PATH: bin, ...environment } });
}
