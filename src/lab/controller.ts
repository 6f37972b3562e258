import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { packagePath } from '../base/paths.ts';
import type { Layout } from './layout.ts';
import type { LabNode } from './network.ts';
import { SYSTEM_PATH } from './script.ts';

const PROXY_VARIABLE = /^(https?|ftp|all|no)_proxy$/i;
const TRUST_VARIABLES = ['NODE_EXTRA_CA_CERTS', 'SSL_CERT_FILE', 'CURL_CA_BUNDLE', 'REQUESTS_CA_BUNDLE'];

/** Runs a command on the lab's network, with this process's streams, and gives its exit code as a shell would. */
export async function runAsController(layout: Layout, command: readonly string[]): Promise<number> {
  const enter = ['unshare', '--mount', '--propagation=slave', 'sh', packagePath('lab', 'machine', 'enter.sh')];
  const child = spawn('nsenter', [`--net=${layout.network}`, ...enter, layout.state, ...command], {
    stdio: 'inherit',
    env: controllerEnvironment(layout, process.env),
  });
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const forward = (signal: NodeJS.Signals) => {
    // A terminal has already sent its Ctrl-C to the child.
    if (signal !== 'SIGINT' || !process.stdin.isTTY) child.kill(signal);
  };
  for (const signal of signals) process.on(signal, forward);
  await once(child, 'exit');
  for (const signal of signals) process.off(signal, forward);
  return child.signalCode ? 128 + constants.signals[child.signalCode] : Number(child.exitCode);
}

export function controllerEnvironment(layout: Layout, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(env).filter(([name]) => !PROXY_VARIABLE.test(name))),
    ...Object.fromEntries(TRUST_VARIABLES.map((name) => [name, layout.certificate])),
    PATH: `${packagePath('lab', 'bin')}:${env.PATH ?? SYSTEM_PATH}`,
    SLIPWAY_LAB_NODE: process.execPath,
    // The lab's files differ from those that upstream has at the same URLs.
    SLIPWAY_CACHE: env.SLIPWAY_CACHE || layout.downloads,
    ANSIBLE_INVENTORY: layout.inventory,
  };
}

export function sshCommand({ key, knownHosts }: Layout, { address }: LabNode, command: readonly string[]): string[] {
  const options = [`UserKnownHostsFile=${knownHosts}`, 'IdentitiesOnly=yes', 'BatchMode=yes', 'ConnectTimeout=10'];
  return [
    'ssh',
    '-F',
    'none',
    '-i',
    key,
    ...options.map((option) => `-o${option}`),
    '--',
    `ops@${address}`,
    ...command,
  ];
}
