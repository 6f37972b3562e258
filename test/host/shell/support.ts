import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, vi } from 'vitest';
import { Connection } from '../../../src/host/shell/connection.ts';
import type { Shell, ShellOptions } from '../../../src/host/shell/shell.ts';
import type { Transport } from '../../../src/transport/transport.ts';

export const PATIENTLY = { timeout: 20_000, interval: 10 };

export function connect(transport: Transport) {
  const connection = new Connection(transport);
  onTestFinished(() => connection.close());
  return connection;
}

export async function text(shell: Shell, script: string, options?: ShellOptions) {
  const { code, stdout, stderr } = await shell.run(script, options);
  return { code, stdout: String(stdout), stderr: String(stderr) };
}

export function isRunning(pid: number) {
  if (!existsSync('/proc/self')) return spawnSync('kill', ['-0', String(pid)]).status === 0;
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export function pidIn(file: string) {
  return vi.waitFor(() => {
    const line = readFileSync(file, 'utf8');
    expect(line).toMatch(/^\d+\n$/);
    return Number(line);
  }, PATIENTLY);
}
