import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { waitFor } from '../../../src/modules/network/wait-for/wait-for.ts';
import { hostWith } from '../../support/few-tools.ts';
import { runModule } from '../../support/module.ts';
import { plan } from '../../support/play.ts';
import { scratch } from '../../support/scratch.ts';

async function listen(serve = (socket) => socket.end('hello v12\n')) {
  const server = createServer((socket) => serve(socket.on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { server, port: server.address().port };
}

test.each(['bash timeout cat', 'curl', 'cat'])('tells an open port from a closed one with %s', async (tools) => {
  const { server, port } = await listen();
  const host = hostWith(tools.split(' '));
  const check = (args, wait) => runModule(waitFor, { port, timeout: 0, ...args }, { host, wait });
  expect(await check({})).toMatchObject({ failed: false, changed: false, port, state: 'started' });
  expect((await check({ state: 'stopped' })).msg).toBe(`Timeout when waiting for 127.0.0.1:${port} to stop.`);
  expect(await check({ search_regex: 'v(\\d+)' })).toMatchObject(
    tools === 'cat' ? { failed: true } : { match_groups: ['12'] },
  );
  expect((await check({ state: 'stopped', timeout: 20 }, async () => server.close())).failed).toBe(false);
  expect(await check({ msg: 'It is down' })).toMatchObject({ failed: true, msg: 'It is down' });
});

test('a port is drained once only excluded peers are connected', async () => {
  const { port } = await listen(() => undefined);
  const client = connect(port, '127.0.0.1');
  onTestFinished(() => void client.destroy());
  await once(client, 'connect');
  const fails = async (args) => (await runModule(waitFor, { port, state: 'drained', timeout: 0, ...args })).failed;
  const cases = [{}, { host: '0.0.0.0' }, { exclude_hosts: '127.0.0.1' }, { active_connection_states: 'SYN_SENT' }];
  expect(await Promise.all(cases.map(fails))).toEqual([true, true, false, false]);
});

test('waits for a file, for text in it, and for it to go', async () => {
  const path = `${scratch()}/log`;
  const steps = [() => writeFileSync(path, 'no'), () => writeFileSync(path, 'x\nready 7'), () => rmSync(path)];
  const context = { wait: async () => steps.shift()() };
  const found = await runModule(waitFor, { path, search_regex: '^ready (?P<n>\\d)' }, context);
  expect(found).toMatchObject({ match_groupdict: { n: '7' } });
  expect([(await runModule(waitFor, { path, state: 'absent' }, context)).failed, steps]).toEqual([false, []]);
});

test('with nothing to wait for, it waits out its time', async () => {
  const waits = [];
  await runModule(waitFor, { timeout: 7 }, { wait: async (time) => waits.push(time) });
  expect(waits).toEqual([7000]);
});

test('a plan never waits', async () => {
  const { lines } = await plan(`- hosts: all
  tasks:
    - { wait_for: { path: "{{ dir }}/never" }, register: found }
    - { name: use, copy: { content: x, dest: "{{ found.path }}" } }`);
  expect(lines).toEqual([expect.stringMatching(/^use: after /)]);
});
