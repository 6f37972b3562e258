import { execFile } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXIT } from '../../../src/cli/exit-codes.ts';
import { ANSIBLE_ENVIRONMENT, answersOfAnsible } from './ansible.ts';
import { type Answers, normalised, readAnswers } from './answers.ts';
import { differencesBetween, unexplained } from './compare.ts';
import { argumentsOf, type Scenario } from './scenario.ts';
import { answersOfSlipway } from './slipway.ts';
import { filesOfController, inWorkspace } from './workspace.ts';

const USUAL_HOSTS = '[masters]\nm1\n\n[workers]\nw1\nw2\n';
/** Files belong to whoever runs the tests. */
const OWNER_FIELDS = ['owner', 'group', 'uid', 'gid', 'pw_name', 'gr_name'];

export function recordLocal(scenario: Scenario): Promise<Answers> {
  return answersOf(scenario, (cwd, env) => {
    const options = { cwd, env: { ...env, ...ANSIBLE_ENVIRONMENT }, maxBuffer: 2 ** 26 };
    return new Promise((resolve) => {
      const child = execFile('ansible-playbook', ['-c', 'local', ...argumentsOf(scenario)], options, (_, ...output) =>
        resolve({ code: child.exitCode, stdout: output[0], stderr: output[1] }),
      );
      child.stdin.end();
    }).then((output) => answersOfAnsible(output, OWNER_FIELDS));
  });
}

/** The ways in which Slipway differs from the recording. */
export async function checkLocal(scenario: Scenario): Promise<string[]> {
  // Recording has no need of the engine.
  const { load, run } = await import('../../../src/api.ts');
  const { playbook, tags, skip_tags, extra_vars, limit, start_at_task: startAtTask } = scenario;
  const settings = { inventory: ['hosts'], transport: 'local', tagsRun: tags, tagsSkip: skip_tags };
  const answers = await answersOf(scenario, async (cwd, env) => {
    const events = [];
    const project = await load({ playbooks: [playbook], cwd, env, settings, extraVars: extra_vars, startAtTask });
    const { status } = await run(project, { limit, listener: (event) => events.push(event) });
    return answersOfSlipway(EXIT[status], events);
  });
  return unexplained(differencesBetween(readAnswers(scenario.answers), answers), scenario);
}

function answersOf(scenario: Scenario, runner): Promise<Answers> {
  return inWorkspace(scenario, async (dir) => {
    if (!existsSync(join(dir, 'hosts'))) writeFileSync(join(dir, 'hosts'), USUAL_HOSTS);
    const answers = await runner(dir, { PATH: process.env.PATH, HOME: dir });
    return normalised({ ...answers, files: filesOfController(dir) }, { [dir]: '<dir>' });
  });
}
