import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { plan } from '../../support/play.ts';
import { render, scopeOf } from '../scope.ts';

// The lookup holds up this thread, so the server has one of its own.
const SERVER = `
const server = require('node:http').createServer(({ url, headers }, response) =>
  url === '/stable.txt' ? response.end('v1\\n' + headers.note) : response.writeHead(404).end());
server.listen(0, '127.0.0.1', () => require('node:worker_threads').parentPort.postMessage(server.address().port));`;

test('gives the lines of a page, and names a failure', async () => {
  const worker = new Worker(SERVER, { eval: true });
  onTestFinished(() => worker.terminate());
  const [port] = await once(worker, 'message');
  const value = (path) =>
    render(
      `{{ query('url', 'http://127.0.0.1:${port}/${path}', use_proxy=false, headers={'Note': 'a "b"'}) }}`,
      scopeOf('{}'),
    );
  expect(value('stable.txt')).toEqual(['v1', 'a "b"']);
  expect(() => value('absent')).toThrow(/Cannot fetch .*404/);
});

test('an offline plan fetches nothing', async () => {
  const task = `{ name: get, copy: { dest: /v, content: "{{ lookup('url', 'http://127.0.0.1:1/') }}" } }`;
  const { status, lines } = await plan(`- { hosts: all, tasks: [${task}] }`, { options: { offline: true } });
  expect([status, lines[0]]).toEqual(['changes', 'get: create /v?']);
});
