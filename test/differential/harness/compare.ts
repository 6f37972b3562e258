import type { Answers, TaskAnswer } from './answers.ts';
import type { Scenario } from './scenario.ts';

export interface Difference {
  readonly task?: string;
  readonly file?: string;
  readonly host?: string;
  /** A dotted path, such as `stat.mode` or `results.0.rc`. */
  readonly field: string;
  readonly expected: unknown;
  readonly found: unknown;
}

/** Their failures are worded by the playbook. Any other's `msg` must be there, in Slipway's own words. */
const SPEAKING_MODULES = ['assert', 'debug', 'fail'];

export function differencesBetween(ansible: Answers, slipway: Answers): Difference[] {
  const both = (part: 'recap' | 'tasks' | 'files') => Object.keys({ ...ansible[part], ...slipway[part] });
  return [
    ...within('exitCode', ansible.exitCode, slipway.exitCode),
    ...both('tasks').flatMap((host) =>
      inTasks(ansible.tasks[host] ?? [], slipway.tasks[host] ?? []).map((each) => ({ ...each, host })),
    ),
    ...both('recap').flatMap((host) =>
      within('recap', ansible.recap[host], slipway.recap[host]).map((each) => ({ ...each, host })),
    ),
    ...both('files').flatMap((file) => {
      const [expected, found] = [ansible.files[file], slipway.files[file]];
      const inFile = expected && found ? within('', expected, found) : within('exists', !!expected, !!found);
      return inFile.map((each) => ({ ...each, file: file.replace(/^\w+:/, '') }));
    }),
  ];
}

function inTasks(expected: TaskAnswer[], found: TaskAnswer[]): Difference[] {
  const differences = [];
  for (let index = 0; index < Math.max(expected.length, found.length); index++) {
    const [theirs, ours] = [expected[index], found[index]];
    // Past this point the lists are out of step, and every pair would differ.
    if (!theirs || !ours || (theirs.name !== undefined && theirs.name.trim() !== ours.name))
      return [...differences, { field: `tasks.${index}`, expected: theirs?.name ?? theirs?.module, found: ours?.name }];
    const ownWords = !SPEAKING_MODULES.includes(theirs.module);
    const inTask = [
      ...within('status', theirs.status, ours.status),
      ...within('', theirs.result, ours.result, ownWords),
    ];
    differences.push(...inTask.map((each) => ({ ...each, task: ours.name })));
  }
  return differences;
}

/** Every field that is expected must be there and equal. More may be there. */
function within(field: string, expected, found, ownWords = false): Difference[] {
  const isNested = (value) => value !== null && typeof value === 'object';
  if (!isNested(expected) || !isNested(found)) return expected === found ? [] : [{ field, expected, found }];
  if (Array.isArray(expected) !== Array.isArray(found) || (Array.isArray(found) && expected.length !== found.length))
    return [{ field, expected, found }];
  return Object.keys(expected).flatMap((key) => {
    const isReworded = ownWords && key === 'msg' && (expected.failed || expected.unreachable || expected.skipped);
    if (isReworded && found.msg !== undefined) return [];
    return within(field ? `${field}.${key}` : key, expected[key], found[key], ownWords);
  });
}

/** A line for each difference that the scenario gives no reason for. */
export function unexplained(differences: Difference[], scenario: Scenario): string[] {
  const isExplained = ({ task, file, field }: Difference) =>
    scenario.differences.some(
      (known) =>
        matches(known.task, task) &&
        matches(known.file, file) &&
        // A field stands for all that is inside it, and for itself in each item of a loop.
        [field, field.replace(/^results\.\d+\./, '')].some((path) =>
          matches([...known.field, ...known.field.map((each) => `${each}.*`)], path),
        ),
    );
  return differences
    .filter((difference) => !isExplained(difference))
    .map(({ host, task, file, field, expected, found }) => {
      const place = [host, task ?? file, field].filter(Boolean).join(' | ');
      return `${place}: expected ${JSON.stringify(expected)}, found ${JSON.stringify(found)}`;
    });
}

function matches(patterns: string[] | undefined, text: string | undefined): boolean {
  const toRegExp = (pattern: string) => new RegExp(`^${pattern.replace(/[^\w\s*]/g, '\\$&').replaceAll('*', '.*')}$`);
  return !patterns || (text !== undefined && patterns.some((pattern) => toRegExp(pattern).test(text)));
}
