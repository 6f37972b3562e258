import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lab } from '../cluster/support/lab.ts';

export const work = mkdtempSync(join(tmpdir(), 'slipway-bench-'));

const ANSIBLE = {
  LC_ALL: 'C.UTF-8',
  ANSIBLE_FORKS: '50',
  ANSIBLE_PIPELINING: 'True',
  ANSIBLE_PYTHON_INTERPRETER: '/usr/bin/python3',
};
const MITOGEN = {
  ANSIBLE_STRATEGY: 'mitogen_linear',
  ANSIBLE_STRATEGY_PLUGINS: '/usr/lib/python3/dist-packages/ansible_mitogen/plugins/strategy',
};

export const RUNNERS = {
  Slipway: { argv: ['slipway', 'run'], env: {} },
  Mitogen: { argv: ['ansible-playbook'], env: { ...ANSIBLE, ...MITOGEN } },
  Ansible: { argv: ['ansible-playbook'], env: ANSIBLE },
};

/** Times a whole process on the lab's network. It must exit 0. */
export async function measure(argv: string[], env = {}, start = lab.run) {
  const usage = join(work, 'usage');
  const { code, stdout, stderr } = await start(['/usr/bin/time', '-f', '%e %U %S %M', '-o', usage, ...argv], { env });
  if (code !== 0) throw new Error(`${argv.join(' ')} ended with ${code}:\n${(stdout + stderr).slice(-3000)}`);
  const [seconds, user, system, kilobytes] = readFileSync(usage, 'utf8').split(' ').map(Number);
  return { stdout, seconds, cpu: user + system, megabytes: kilobytes / 1024 };
}

export function playbook(runner: string, args: string[], more = {}) {
  const { argv, env } = RUNNERS[runner];
  // Each run logs in anew.
  return measure([...argv, ...args], { ...env, ANSIBLE_SSH_CONTROL_PATH_DIR: mkdtempSync(join(work, 'c')), ...more });
}

export function median(numbers: number[]) {
  const sorted = numbers.toSorted((one, other) => one - other);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}
