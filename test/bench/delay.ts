import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { packagePath } from '../../src/base/paths.ts';
import { lab } from '../cluster/support/lab.ts';
import { countsIn } from '../cluster/support/nodes.ts';
import { FULL, TASKS } from './against-peers.ts';
import { measure, playbook, RUNNERS, work } from './measure.ts';
import { eventsIn } from './scale.ts';

const ROUND_TRIP_MS = 25;
/** So long that a task's time is its round trips and little else. */
const COUNTING_MS = 200;

function relayInventory() {
  const file = join(work, 'relay.ini');
  const login = `ansible_port=2222 ansible_user=ops ansible_ssh_private_key_file=${lab.paths.key}`;
  const line = (number) =>
    `node${number} ansible_host=127.0.0.${number} ${login} ansible_ssh_common_args='-o UserKnownHostsFile=${lab.paths.knownHosts} -o HostKeyAlias=node${number}'`;
  writeFileSync(file, [1, 2, 3].map(line).join('\n'));
  return file;
}

export async function delay({ results, runners }) {
  await lab.up(3, FULL);
  await playbook('Slipway', [TASKS]);
  const over = async (milliseconds, runner, ...args) => {
    const { argv, env } = RUNNERS[runner];
    const relay = [process.execPath, packagePath('test/bench/relay.js'), String(milliseconds)];
    const measured = await measure([...relay, ...argv, TASKS, '-i', relayInventory(), ...args], env);
    assert.deepEqual(countsIn(measured.stdout), Array(3).fill('11 0 0'));
    return measured;
  };
  for (const runner of runners.filter((each) => each !== 'Ansible')) {
    results.add(
      `tasks.yml, re-run, ${ROUND_TRIP_MS} ms away, ${runner} (s)`,
      (await over(ROUND_TRIP_MS, runner)).seconds,
    );
  }
  const events = join(work, 'events');
  await over(COUNTING_MS, 'Slipway', '--events', events);
  for (const { task, milliseconds, items } of eventsIn(events).filter(
    ({ type, host }) => type === 'task-end' && host === 'node1',
  )) {
    const name = `${basename(task.origin.file)}:${task.origin.line} ${task.module}${items ? `, ${items.length} items` : ''}`;
    results.add(`round trips, ${name}`, Math.floor(milliseconds / COUNTING_MS));
  }
}
