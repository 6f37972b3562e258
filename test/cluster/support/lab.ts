import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { packagePath } from '../../../src/base/paths.ts';
import { quote } from '../../../src/base/shell-words.ts';
import { sshCommand } from '../../../src/lab/controller.ts';
import type { NodeExtras } from '../../../src/lab/lab.ts';
import { layoutOf } from '../../../src/lab/layout.ts';
import { findNode } from '../../../src/lab/state.ts';

interface RunOptions {
  readonly cwd?: string;
  /** Added to this process's environment. */
  readonly env?: NodeJS.ProcessEnv;
}

const paths = layoutOf(process.env);

async function execute([program, ...args]: readonly string[], { cwd, env }: RunOptions = {}) {
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  return { code: child.exitCode, stdout, stderr };
}

async function outputOf(argv: readonly string[], shown: string) {
  const { code, stdout, stderr } = await execute(argv);
  if (code !== 0) throw new Error(`${shown} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

const LAB = [process.execPath, packagePath('bin', 'slipway.js'), 'lab'];
const command = (args: readonly string[], options?: RunOptions) => execute([...LAB, ...args], options);
const succeed = (...args: string[]) => outputOf([...LAB, ...args], `slipway lab ${args.join(' ')}`);

/** As `slipway lab ssh`, at half the cost: tests ask often. */
async function sh(node: string, script: string) {
  const ssh = sshCommand(paths, findNode(paths, node), [`sudo sh -ec ${quote(script)}`]);
  // The default key exchange takes a tenth of a second of processor time.
  const argv = ['nsenter', `--net=${paths.network}`, ...ssh.toSpliced(1, 0, '-oKexAlgorithms=curve25519-sha256')];
  return outputOf(argv, `On ${node}, ${script}`);
}

/** Ends the mirror and the registry, until the next `up`. */
async function stopGateway() {
  const script = `for pid in $(cat daemons); do
    [ ! "/proc/$pid/ns/net" -ef network ] || kill -KILL "$pid"
    while [ "/proc/$pid/ns/net" -ef network ]; do sleep 0.05; done
  done`;
  await outputOf(['bash', '-ec', `cd ${paths.state}; ${script}`], 'Stopping the gateway');
}

/** The lab, through the built program. */
export const lab = {
  /** Among them `inventory`, `key`, `knownHosts`, `mirror`, `gatewayLog` and, once built, `containerd2`. */
  paths,
  up: (count = 3, { python, packages }: NodeExtras = {}) =>
    succeed('up', String(count), ...(python ? ['--python'] : []), ...(packages ? ['--packages'] : [])),
  add: (count = 1) => succeed('add', String(count)),
  down: () => succeed('down'),
  build: (...steps: string[]) => succeed('build', ...steps),
  restart: (node: string) => succeed('restart', node),
  kill: (node: string) => succeed('kill', node),
  stopGateway,
  /** Runs a script as root, and gives its output. It throws at the first command that fails. */
  sh,
  ssh: (node: string, ...words: string[]) => command(['ssh', node, ...words]),
  /** Runs a program as the controller, on the lab's network. */
  run: (argv: readonly string[], options?: RunOptions) => command(['run', ...argv], options),
  slipway: (args: readonly string[], options?: RunOptions) => command(['run', 'slipway', ...args], options),
};
