import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { packagePath } from '../../../src/base/paths.ts';
import { quote } from '../../../src/base/shell-words.ts';
import type { NodeExtras } from '../../../src/lab/lab.ts';
import { layoutOf } from '../../../src/lab/layout.ts';

interface RunOptions {
  readonly cwd?: string;
  /** Added to this process's environment. */
  readonly env?: NodeJS.ProcessEnv;
}

async function command(args: readonly string[], { cwd, env }: RunOptions = {}) {
  const child = spawn(process.execPath, [packagePath('bin', 'slipway.js'), 'lab', ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  return { code: child.exitCode, stdout, stderr };
}

async function succeed(...args: string[]) {
  const { code, stdout, stderr } = await command(args);
  if (code !== 0) throw new Error(`slipway lab ${args.join(' ')} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** The lab, through the built program. */
export const lab = {
  /** Among them `inventory`, `key`, `knownHosts`, `mirror`, `gatewayLog` and, once built, `containerd2`. */
  paths: layoutOf(process.env),
  up: (count = 3, { python, packages }: NodeExtras = {}) =>
    succeed('up', String(count), ...(python ? ['--python'] : []), ...(packages ? ['--packages'] : [])),
  add: (count = 1) => succeed('add', String(count)),
  down: () => succeed('down'),
  build: (...steps: string[]) => succeed('build', ...steps),
  restart: (node: string) => succeed('restart', node),
  kill: (node: string) => succeed('kill', node),
  /** Runs a script as root, and gives its output. It throws at the first command that fails. */
  sh: (node: string, script: string) => succeed('ssh', node, `sudo sh -ec ${quote(script)}`),
  /** Runs a program as the controller, on the lab's network. */
  run: (argv: readonly string[], options?: RunOptions) => command(['run', ...argv], options),
  slipway: (args: readonly string[], options?: RunOptions) => command(['run', 'slipway', ...args], options),
};
