import { expect, test } from 'vitest';
import { loadProject } from '../../src/engine/project.ts';
import { scratch } from '../support/scratch.ts';

function load(tags, { startAtTask, ...settings }) {
  const tasks = [
    { name: 'Ask', confirm: { job: 'wipe', hosts: ['a'], loss: 'All goes.' }, tags },
    { name: 'Wipe', debug: { msg: 'wiped' }, tags: ['late'] },
  ];
  const cwd = scratch({ 'play.yml': JSON.stringify([{ hosts: 'all', tasks }]) });
  return loadProject({
    playbooks: ['play.yml'],
    cwd,
    env: {},
    startAtTask,
    settings: { inventory: ['a,'], ...settings },
  });
}

test.each([
  [['always'], { startAtTask: 'Wipe' }],
  [['always'], { tagsSkip: ['always'] }],
  [[], { tagsRun: ['late'] }],
])('a confirmation with the tags %j is not passed over by %j', async (tags, choice) => {
  await expect(load(tags, choice)).rejects.toThrow("would pass over the confirmation 'Ask'");
});

test.each([
  [[], { startAtTask: 'Ask' }],
  [[], { tagsSkip: ['late'] }],
  [['always'], { tagsRun: ['late'] }],
  [['other'], { tagsRun: ['late'] }],
])('a confirmation with the tags %j allows %j', async (tags, choice) => {
  expect((await load(tags, choice)).plays).toHaveLength(1);
});

test.each([
  ['reset', { tagsSkip: ['always'] }],
  ['remove-node', { tagsSkip: ['always'] }],
  ['restore', { tagsRun: ['cluster'] }],
])('%s loads, but not with %j', async (job, choice) => {
  const cwd = scratch({ hosts: '[masters]\na\n[workers]\nb' });
  const shipped = (more) =>
    loadProject({ playbooks: [job], cwd, env: {}, settings: { inventory: ['hosts'], ...more } });
  expect((await shipped({})).plays.length).toBeGreaterThan(1);
  await expect(shipped(choice)).rejects.toThrow('would pass over the confirmation');
});
