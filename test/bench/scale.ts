import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/base/paths.ts';
import { digestOfFile } from '../../src/host/controller-file.ts';
import { lab } from '../cluster/support/lab.ts';
import { countsIn, readyNodes } from '../cluster/support/nodes.ts';
import { TASKS } from './against-peers.ts';
import { measure, median, playbook, work } from './measure.ts';

const SLIPWAY = packagePath('bin/slipway.js');
const nodes = (count) => Array.from({ length: count }, (_, index) => `node${index + 1}`);

/** For what needs no lab. */
const here = ([program, ...args]) =>
  new Promise((resolve) =>
    execFile(program, args, { maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );

export const eventsIn = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

export async function grow({ results }) {
  await lab.up(3, { packages: true });
  for (const [count, more] of [
    [3, 0],
    [10, 6],
  ]) {
    if (more) await lab.add(more);
    await playbook('Slipway', ['site']);
    await lab.add();
    const events = join(work, 'events');
    const { seconds } = await playbook('Slipway', ['site', '--diff', '--events', events]);
    assert.equal((await readyNodes()).length, count + 1);
    const effects = eventsIn(events)
      .flatMap((event) => event.items ?? event)
      .flatMap((part) => part.effects ?? []);
    const onOthers = effects
      .filter(({ host }) => host !== `node${count + 1}`)
      .map(({ path, summary }) => path ?? summary);
    const beyondRoutes = onOthers.filter(
      (what) => !/pod-routes$|restart slipway-routes$|^kubeadm token create|^sign the token$/.test(what),
    );
    results.add(`one more worker after ${count} nodes (s)`, seconds);
    results.atMost(
      `one more worker after ${count}: changes to the others, but for a route and its token`,
      beyondRoutes.length,
      0,
    );
  }
}

export async function fleet({ results }) {
  await lab.up(50);
  for (const count of [5, 50]) {
    const { stdout, cpu, megabytes } = await playbook('Slipway', [
      TASKS,
      '--limit',
      nodes(count).join(),
      '-e',
      `root=/opt/bench${count}`,
    ]);
    assert.deepEqual(countsIn(stdout), Array(count).fill('11 5 0'));
    results.add(`tasks.yml, ${count} nodes, controller CPU (s)`, cpu);
    results.add(`tasks.yml, ${count} nodes, controller memory (MB)`, megabytes);
  }
}

export async function offline({ results }) {
  for (const count of [500, 5000]) {
    const inventory = join(work, 'hosts');
    writeFileSync(inventory, `[masters]\nn1\n[workers]\nn[2:${count}]\n[all:vars]\npod_subnet=10.128.0.0/10\n`);
    const { stdout, seconds, megabytes } = await measure(
      [SLIPWAY, 'plan', 'site', '-i', inventory, '--offline'],
      {},
      here,
    );
    assert.match(stdout, new RegExp(`kubeadm join +n\\[2:${count}\\]`));
    results.add(`plan --offline, ${count} hosts (s)`, seconds);
    results.add(`plan --offline, ${count} hosts, memory (MB)`, megabytes);
  }
}

export async function upload({ results }) {
  const [file, play] = ['big', 'upload.yml'].map((name) => join(work, name));
  writeFileSync(file, '');
  for (let part = 0; part < 50; part++) appendFileSync(file, randomBytes(10_000_000));
  writeFileSync(
    play,
    JSON.stringify([{ hosts: 'all', gather_facts: false, tasks: [{ copy: { src: file, dest: '/var/tmp/big' } }] }]),
  );
  const ssh = `ssh -i ${lab.paths.key} -o UserKnownHostsFile=${lab.paths.knownHosts}`;
  const ways = {
    'ssh cat': () =>
      measure([
        'sh',
        '-c',
        `for node in ${nodes(10).join(' ')}; do ${ssh} ops@$node 'cat >/var/tmp/big' <${file} & done; wait`,
      ]),
    Slipway: () => playbook('Slipway', [play]),
  };
  for (const [way, send] of Object.entries(ways)) {
    await lab.up(10);
    execFileSync('sync');
    const { seconds, megabytes } = await send();
    const digests = await Promise.all(nodes(10).map((node) => lab.sh(node, 'sha256sum </var/tmp/big')));
    assert.deepEqual(new Set(digests), new Set([`${await digestOfFile(file)}  -\n`]));
    results.add(`500 MB to 10 nodes, ${way} (s)`, seconds);
    if (way === 'Slipway') results.add('500 MB to 10 nodes, controller memory (MB)', megabytes);
  }
}

export async function help({ results }) {
  const time = (args, expected) => {
    const start = performance.now();
    assert.match(execFileSync(process.execPath, args, { encoding: 'utf8', env: {} }), expected);
    return performance.now() - start;
  };
  const pairs = Array.from({ length: 21 }, () => [
    time(['-e', '0'], /^$/),
    time([SLIPWAY, '--help'], /^Usage: slipway/),
  ]);
  for (const [index, name] of ['node -e 0', 'slipway --help'].entries())
    results.add(`${name} (ms)`, median(pairs.map((pair) => pair[index])));
}

export function compareScales(results) {
  const ratio = (over, under) => results.of(over) / results.of(under);
  results.atMost(
    '50 nodes against 5: controller CPU',
    ratio('tasks.yml, 50 nodes, controller CPU (s)', 'tasks.yml, 5 nodes, controller CPU (s)'),
    11,
  );
  results.atMost('50 nodes: controller memory (MB)', results.of('tasks.yml, 50 nodes, controller memory (MB)'), 300);
  results.atMost(
    'plan --offline, 5,000 hosts against 500: time',
    ratio('plan --offline, 5000 hosts (s)', 'plan --offline, 500 hosts (s)'),
    12,
  );
  results.atMost(
    'plan --offline, 5,000 hosts: memory (MB)',
    results.of('plan --offline, 5000 hosts, memory (MB)'),
    1000,
  );
  results.atMost(
    '500 MB to 10 nodes, against ssh cat',
    ratio('500 MB to 10 nodes, Slipway (s)', '500 MB to 10 nodes, ssh cat (s)'),
    1.5,
  );
  results.atMost(
    '500 MB to 10 nodes: controller memory (MB)',
    results.of('500 MB to 10 nodes, controller memory (MB)'),
    250,
  );
  results.atMost('slipway --help, against node -e 0', ratio('slipway --help (ms)', 'node -e 0 (ms)'), 2.5);
}
