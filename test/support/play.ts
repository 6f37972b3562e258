import { makePlan } from '../../src/engine/plan/make-plan.ts';
import { loadProject } from '../../src/engine/project.ts';
import { run } from '../../src/engine/run.ts';
import { scratch } from './scratch.ts';

/** Loads play.yml and the files around it. Every host is this machine, and `dir` is a scratch folder. */
export async function project(playbook: string, { files = {}, hosts = 'a,', settings = {}, extraVars = [] } = {}) {
  const dir = scratch({ 'play.yml': playbook, ...files });
  const loaded = await loadProject({
    playbooks: ['play.yml'],
    cwd: dir,
    env: { PATH: process.env.PATH, HOME: dir },
    settings: {
      inventory: ['hosts' in files ? 'hosts' : hosts],
      transport: 'local',
      gathering: 'explicit',
      ...settings,
    },
    extraVars: [JSON.stringify({ dir }), ...extraVars],
  });
  return { dir, loaded };
}

/** Runs a playbook. `said` is what its debug tasks showed, as 'host: message', in order. */
export async function play(playbook: string, { options = {}, ...rest } = {}) {
  const { dir, loaded } = await project(playbook, rest);
  const events = [];
  const { status, recap } = await run(loaded, { listener: (event) => events.push(event), ...options });
  const ends = events.filter(({ type }) => type === 'task-end');
  const outcomes = ends.flatMap((end) => (end.items ?? [end]).map((each) => ({ ...each, host: end.host })));
  const text = (message) => (typeof message === 'string' ? message : JSON.stringify(message));
  const counts = (tally) => Object.fromEntries(Object.entries(tally).filter(([, count]) => count > 0));
  return {
    dir,
    status,
    events,
    recap: Object.fromEntries([...recap].map(([host, tally]) => [host, counts(tally)])),
    said: outcomes.filter(({ shown }) => shown).map(({ host, shown }) => `${host}: ${text(shown.msg ?? shown)}`),
    failures: outcomes.flatMap(({ failure }) => failure ?? []),
  };
}

/** Plans a playbook. `lines` has one for each change, and one for each task that is known after apply. */
export async function plan(playbook: string, { options = {}, ...rest } = {}) {
  const { dir, loaded } = await project(playbook, rest);
  const { plan, digest } = await makePlan(loaded, options);
  const describe = (change) =>
    change.kind === 'file' ? `${change.action} ${change.path}` : (change.summary ?? change.url);
  const lines = plan.tasks.flatMap(({ name, changes, unknown }) => [
    ...unknown.map(({ waitsFor }) => `${name}: after ${waitsFor}`),
    ...changes.map((change) => `${name}: ${describe(change).replaceAll(`${dir}/`, '')}${change.waitsFor ? '?' : ''}`),
  ]);
  return { ...plan, dir, digest, lines };
}
