import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { writeAnswers } from './answers.ts';
import { recordLocal } from './local.ts';
import { recordOnNodes } from './nodes.ts';
import { loadScenario, scenarioNames } from './scenario.ts';

/** Records the named scenarios, or all, and says whether every one could be. */
export async function record(names: string[]): Promise<boolean> {
  const all = (['local', 'nodes'] as const).flatMap((kind) => scenarioNames(kind).map((name) => ({ kind, name })));
  const unknown = names.filter((name) => !all.some((each) => each.name === name));
  for (const name of unknown) console.error(`There is no scenario '${name}'.`);
  const chosen = all.filter(({ name }) => names.length === 0 || names.includes(name));
  const limit = pLimit(availableParallelism());
  const outcomes = await Promise.all(chosen.map((each) => limit(recordOne, each)));
  return unknown.length === 0 && outcomes.every(Boolean);
}

async function recordOne({ kind, name }): Promise<boolean> {
  try {
    const scenario = loadScenario(kind, name);
    const answers = await (kind === 'local' ? recordLocal(scenario) : recordOnNodes(scenario));
    writeAnswers(scenario.answers, answers);
    console.log(
      `${name}: Ansible ended with ${answers.exitCode} after ${Object.values(answers.tasks).flat().length} results`,
    );
    return true;
  } catch (error) {
    console.error(`${name}: ${error.message}`);
    return false;
  }
}
