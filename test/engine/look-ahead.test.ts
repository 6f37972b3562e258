import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { LocalTransport } from '../../src/transport/local.ts';
import { plan, play } from '../support/play.ts';

test.each([
  ['a run', play],
  ['a plan', plan],
])('in %s, a loop with nothing to do starts one stat, however many items it has', async (_, go) => {
  const requests = [];
  const start = LocalTransport.prototype.start;
  const spy = vi.spyOn(LocalTransport.prototype, 'start').mockImplementation(async function (command) {
    const shell = await start.call(this, command);
    const write = shell.stdin.write.bind(shell.stdin);
    return Object.assign(shell, {
      stdin: Object.assign(shell.stdin, { write: (text) => requests.push(String(text)) && write(text) }),
    });
  });
  await go(
    '[{ hosts: all, tasks: [{ file: "path={{ dir }}/{{ item }} state=absent", loop: "{{ range(50) | list }}" }] }]',
  );
  spy.mockRestore();
  expect(requests.join('').match(/exec stat/g)).toHaveLength(1);
});

test('items give the results that they would give one after another', async () => {
  const item = fc.record({
    name: fc.constantFrom('a', 'b'),
    line: fc.constantFrom('x', 'y'),
    state: fc.constantFrom('present', 'absent'),
  });
  const outcome = async (items, control) => {
    const edit = { path: '{{ dir }}/{{ item.name }}', line: '{{ item.line }}', state: '{{ item.state }}' };
    const playbook = [{ hosts: 'all', tasks: [{ lineinfile: edit, loop: items, loop_control: control }] }];
    const { events, dir } = await play(JSON.stringify(playbook), { files: { a: 'x\n', b: '' } });
    const statuses = events.find(({ type }) => type === 'task-end').items.map(({ status }) => status);
    return [statuses, ['a', 'b'].map((name) => readFileSync(`${dir}/${name}`, 'utf8'))];
  };
  const property = fc.asyncProperty(fc.array(item, { minLength: 2, maxLength: 10 }), async (items) => {
    expect(await outcome(items, {})).toEqual(await outcome(items, { break_when: 'false' }));
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test("an item that reads the last one's result waits for it", async () => {
  const { events } = await play(`
    - hosts: all
      tasks:
        - { stat: "path={{ dir }}/{{ item }}", loop: [none, play.yml, later], register: last, when: "not last.stat.exists | default(false)" }`);
  expect(events.find(({ type }) => type === 'task-end').items.map(({ status }) => status)).toEqual([
    'ok',
    'ok',
    'skipped',
  ]);
});

test("a lookup's program runs once for each item", async () => {
  const { dir } = await play(`
    - hosts: all
      tasks:
        - { copy: { dest: "{{ dir }}/{{ item }}", content: "{{ lookup('pipe', 'echo ' ~ item ~ ' >>log') }}" }, loop: [a, b, c] }`);
  expect(readFileSync(`${dir}/log`, 'utf8')).toBe('a\nb\nc\n');
});

test('a file that a command changes between two tasks is seen as it is now', async () => {
  const write = { copy: { content: 'ours', dest: '{{ dir }}/{{ item }}' }, loop: ['a', 'b'] };
  const sameSizeAndTime = { shell: 'cd {{ dir }} && cp -p b was && printf mine >b && touch -r was b' };
  const { events, dir } = await play(JSON.stringify([{ hosts: 'all', tasks: [write, write, sameSizeAndTime, write] }]));
  const statuses = events.filter(({ items }) => items?.length).map(({ items }) => items.map(({ status }) => status));
  expect(statuses).toEqual([
    ['changed', 'changed'],
    ['ok', 'ok'],
    ['ok', 'changed'],
  ]);
  expect(readFileSync(`${dir}/b`, 'utf8')).toBe('ours');
});
