import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sh } from '../../../src/base/shell-words.ts';
import type { LabNode } from '../../../src/lab/network.ts';
import { lab } from '../../cluster/support/lab.ts';
import { ANSIBLE_ENVIRONMENT, answersOfAnsible } from './ansible.ts';
import { type Answers, normalised, readAnswers } from './answers.ts';
import { type Difference, differencesBetween, unexplained } from './compare.ts';
import { listingScript, parseListing } from './files.ts';
import { argumentsOf, type Scenario } from './scenario.ts';
import { withNodes } from './shared-lab.ts';
import { answersOfSlipway, taskEnds } from './slipway.ts';
import { filesOfController, inWorkspace } from './workspace.ts';

const HOSTS = ['one', 'two', 'three'];
/** The gateway's own files differ from one build of the lab to the next. */
const SERVED = join(lab.paths.mirror, 'raw.githubusercontent.com', 'scenarios');
/** Where a plan must leave no trace, besides the scenario's own paths. */
const WATCHED = ['/etc', '/home', '/opt', '/root', '/srv', '/usr/local', '/var/cache', '/var/lib/apt', '/var/lib/dpkg'];

export function recordOnNodes(scenario: Scenario): Promise<Answers> {
  return answersOf(scenario, async (cwd) => {
    // Another lab's node at the same address must not be reached through a connection that lingers.
    const env = { ...ANSIBLE_ENVIRONMENT, ANSIBLE_SSH_CONTROL_PATH_DIR: join(cwd, '.control') };
    return answersOfAnsible(await lab.run(['ansible-playbook', ...argumentsOf(scenario)], { cwd, env }));
  });
}

/** The ways in which Slipway differs from the recording, and its run from its plan. */
export async function checkOnNodes(scenario: Scenario): Promise<string[]> {
  const recorded = readAnswers(scenario.answers);
  const differences: Difference[] = [];
  const answers = await answersOf(scenario, async (cwd, nodes) => {
    const traces = () => Promise.all(nodes.map((node) => timesOfChange(node, [...WATCHED, ...scenario.files])));
    const before = new Set((await traces()).flat());
    const plan = await slipway(scenario, cwd, '--check');
    const touched = [
      ...(await traces()).flat().filter((line) => !before.has(line)),
      ...Object.keys(filesOfController(cwd)),
    ];
    if (touched.length > 0) differences.push({ field: 'touchedByPlan', expected: [], found: touched });
    const run = await slipway(scenario, cwd);
    differences.push(...brokenPromises(plan.events, run.events));
    return answersOfSlipway(run.code, run.events);
  });
  return unexplained([...differencesBetween(recorded, answers), ...differences], scenario);
}

async function timesOfChange({ name }: LabNode, paths: string[]): Promise<string[]> {
  return (await lab.sh(name, sh`find ${paths} -printf '%p %C@\\n' 2>/dev/null || true`)).split('\n');
}

async function slipway(scenario: Scenario, cwd: string, ...flags: string[]) {
  const file = join(cwd, `events${flags.join('')}.jsonl`);
  const env = { SLIPWAY_CACHE: join(cwd, '.cache') };
  const { code, stdout, stderr } = await lab.slipway(['run', ...flags, ...argumentsOf(scenario), '--events', file], {
    cwd,
    env,
  });
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
  const events = lines.map((line) => JSON.parse(line));
  if (events.at(-1)?.type !== 'run-end')
    throw new Error(`slipway run ${flags} ended with ${code}:\n${stdout}${stderr}`);
  return { code, events };
}

/** A task that changed must have been planned to, or be known after apply; one that was planned to change must have. */
function brokenPromises(plan, run): Difference[] {
  const byTask = (events) => new Map(taskEnds(events).map((end) => [`${end.host} ${end.task.id}`, end]));
  const [planned, done] = [byTask(plan), byTask(run)];
  return [...new Map([...done, ...planned])].flatMap(([key, { host, task, failure }]) => {
    const [promise, status] = [planned.get(key)?.status ?? 'not reached', done.get(key)?.status ?? 'not reached'];
    const failsInPlanAlone = promise === 'failed' && status !== 'failed';
    // A plan cannot know that a command will fail.
    const isKept = promise === 'unknown' || status === 'failed' || (promise === 'changed') === (status === 'changed');
    if (isKept && !failsInPlanAlone) return [];
    return [{ host, task: task.name, field: 'plan', expected: status, found: failure?.message ?? promise }];
  });
}

function answersOf(scenario: Scenario, runner): Promise<Answers> {
  return withNodes(scenario.nodes, (nodes) =>
    inWorkspace(scenario, async (dir) => {
      writeFileSync(join(dir, 'hosts'), inventoryOf(nodes));
      cpSync(join(dir, 'served'), SERVED, { recursive: true, force: false });
      const answers = await runner(dir, nodes);
      const files = filesOfController(dir);
      const words = { [dir]: '<dir>' };
      for (const [index, { name, address }] of nodes.entries()) {
        const listing = parseListing(await lab.sh(name, listingScript(scenario.files)));
        for (const { path, ...file } of listing) files[`${HOSTS[index]}:${path}`] = file;
        Object.assign(words, { [name]: `<name of ${HOSTS[index]}>`, [address]: `<address of ${HOSTS[index]}>` });
      }
      return normalised({ ...answers, files }, words);
    }),
  );
}

function inventoryOf(nodes: readonly LabNode[]): string {
  return `${nodes.map(({ address }, index) => `${HOSTS[index]} ansible_host=${address}`).join('\n')}
[all:vars]
ansible_user=ops
ansible_ssh_private_key_file=${lab.paths.key}
ansible_ssh_common_args='-o UserKnownHostsFile=${lab.paths.knownHosts}'
`;
}
