import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '../../../src/engine/run.ts';
import { project } from '../../support/play.ts';

// Few names, so that tasks often meet: a link to a folder that a later task removes, a copy of an edited file.
const path = fc.constantFrom('a', 'b', 'd', 'd/a', 'd/e', 'd/e/f', 'l', 'l/a').map((name) => `{{ dir }}/root/${name}`);
const line = fc.constantFrom('one', 'two', 'key=1', 'key=2');
const mode = fc.constantFrom('0600', '0644', '0755', 'u+x', 'go-r');
const module = (name, required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required) }).map((args) => ({ [name]: args }));
const is = fc.constant;

const task = fc.oneof(
  module(
    'file',
    { path, state: is('directory') },
    { mode: fc.constantFrom('0700', '0755', 'g+ws'), recurse: is(true) },
  ),
  module('file', { path, state: is('absent') }),
  module('file', { path, state: fc.constantFrom('touch', 'file') }, { mode }),
  module(
    'file',
    { path, state: is('link'), src: fc.oneof(path, fc.constantFrom('a', 'd', '../a')) },
    { force: is(true) },
  ),
  module('file', { path, state: is('hard'), src: path }, { force: is(true) }),
  module(
    'copy',
    { dest: path, content: line.map((text) => `${text}\n`) },
    { mode, force: is(false), follow: is(true) },
  ),
  module('copy', { dest: path, src: path, remote_src: is(true) }),
  module('template', { dest: path, src: is('t.j2') }, { mode }),
  module('lineinfile', { path, line }, { regexp: is('^key='), create: is(true), state: is('absent') }),
  module('blockinfile', { path, block: line }, { create: is(true) }),
  module('replace', { path, regexp: line, replace: line }),
  module('stat', { path }, { follow: is(true) }),
  module('slurp', { src: path }),
);

const READ = ['exists', 'isdir', 'islnk', 'mode', 'checksum', 'lnk_target', 'gr_name'];

async function outcomes(loaded, plays, options) {
  const ends = [];
  await run({ ...loaded, plays }, { ...options, listener: (event) => event.type === 'task-end' && ends.push(event) });
  return ends.map(({ status, effects, result }) => ({
    status,
    effects: status === 'failed' ? [] : effects.toSorted((one, other) => one.path.localeCompare(other.path)),
    read: result.stat ? READ.map((field) => result.stat[field]) : result.content,
  }));
}

test('over random file tasks, a plan changes nothing and says what the run then does', {
  timeout: 120_000,
}, async () => {
  const property = fc.asyncProperty(
    fc.array(task, { maxLength: 8 }),
    fc.array(task, { minLength: 6, maxLength: 14 }),
    async (before, tasks) => {
      const playbook = [before, tasks].map((each) => ({ hosts: 'all', ignore_errors: true, tasks: each }));
      const { dir, loaded } = await project(JSON.stringify(playbook), {
        files: { 't.j2': '{{ 1 + 1 }}\n', 'root/d/a': 'one\n' },
      });
      // Tasks may leave folders that only root could empty.
      onTestFinished(() => void execFileSync('chmod', ['-R', 'u+rwx', dir]));
      const [setUp, subject] = loaded.plays.map((play) => [{ ...play, waits: [] }]);
      const snapshot = () => execFileSync('find', [dir, '-printf', '%p %y %m %s %i %C@\n'], { encoding: 'utf8' });
      await outcomes(loaded, setUp, {});

      const untouched = snapshot();
      const planned = await outcomes(loaded, subject, { check: true });
      expect(snapshot()).toBe(untouched);
      expect(planned).toEqual(await outcomes(loaded, subject, { diff: true }));
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    endOnFailure: true,
    numRuns: Number(process.env.RUNS ?? 40),
  });
});
