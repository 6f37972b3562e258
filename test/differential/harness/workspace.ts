import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listingScript, parseListing } from './files.ts';
import type { Scenario } from './scenario.ts';

/** Does `work` in a copy of the scenario's folder, which has an empty `out` for what the controller writes. */
export async function inWorkspace<Result>({ folder }: Scenario, work: (dir: string) => Promise<Result>) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'slipway-scenario-')));
  try {
    process.umask(0o022);
    cpSync(folder, dir, { recursive: true, verbatimSymlinks: true });
    mkdirSync(join(dir, 'out'));
    return await work(dir);
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

/** Without their owner, who is whoever runs the tests. */
export function filesOfController(dir: string) {
  const listing = execFileSync('sh', ['-ec', listingScript(['out'])], { cwd: dir, encoding: 'utf8' });
  const files = parseListing(listing).filter(({ path }) => path !== 'out');
  return Object.fromEntries(files.map(({ path, owner: _, ...file }) => [path, file]));
}
