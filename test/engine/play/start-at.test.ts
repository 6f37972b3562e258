import { expect, test } from 'vitest';
import { startingAt, writtenName } from '../../../src/engine/play/start-at.ts';
import { leavesOf } from '../../../src/playbook/tree.ts';
import { project } from '../../support/play.ts';

const PLAYBOOK = `
- { hosts: all, roles: [r], tasks: [block: [{ name: A (1), ping: }, { name: B, ping: }]] }
- { hosts: all, tasks: [{ name: C, ping: }] }`;

async function from(name: string) {
  const { loaded } = await project(PLAYBOOK, { files: { 'roles/r/tasks/main.yml': '- { name: R, ping: }' } });
  return startingAt(loaded.plays, name).flatMap((play) => [...leavesOf(play.sections.flat())].map(writtenName));
}

test.each([
  ['r : R', ['r : R', 'A (1)', 'B', 'C']],
  ['R', ['r : R', 'A (1)', 'B', 'C']],
  ['A (*', ['A (1)', 'B', 'C']],
  ['B', ['B', 'C']],
  ['C', ['C']],
])('starts at %s', async (name, names) => expect(await from(name)).toEqual(names));

test('refuses a name that no task has', () => expect(from('Z')).rejects.toThrow("No task is named 'Z'"));
