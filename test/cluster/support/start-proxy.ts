import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { expect, vi } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';

/** A proxy on the lab's gateway that asks for this login. */
export async function startProxy(login: string) {
  const script = packagePath('test/cluster/support/proxy.js');
  const argv = [packagePath('bin/slipway.js'), 'lab', 'run', process.execPath, script, login];
  const child = spawn(process.execPath, argv, { stdio: ['pipe', 'pipe', 'inherit'] });
  const log = [];
  createInterface(child.stdout).on('line', (line) => log.push(line));
  await vi.waitFor(() => expect(log).not.toEqual([]), { timeout: 60_000 });
  return { address: `10.214.0.1:${log.shift()}`, log, stop: () => child.stdin.end() };
}
