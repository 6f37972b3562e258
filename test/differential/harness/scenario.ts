import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { packagePath } from '../../../src/base/paths.ts';

const texts = z.union([z.string().transform((text) => [text]), z.array(z.string())]);

const Settings = z.strictObject({
  files: texts.default([]),
  nodes: z.number().min(1).max(3).default(1),
  tags: texts.default([]),
  skip_tags: texts.default([]),
  extra_vars: texts.default([]),
  start_at_task: z.string().optional(),
  limit: z.string().optional(),
  differences: z
    .array(z.strictObject({ task: texts.optional(), file: texts.optional(), field: texts, why: z.string().min(10) }))
    .default([]),
});

export type Scenario = ReturnType<typeof loadScenario>;
type Kind = 'local' | 'nodes';

const folderOf = (kind: Kind) => packagePath('test', 'differential', kind);

export function scenarioNames(kind: Kind): string[] {
  const entries = readdirSync(folderOf(kind));
  return kind === 'local' ? entries : entries.flatMap((entry) => /^(.+)\.yml$/.exec(entry)?.[1] ?? []);
}

export function loadScenario(kind: Kind, name: string) {
  const folder = kind === 'local' ? join(folderOf(kind), name) : folderOf(kind);
  const playbook = kind === 'local' ? 'play.yml' : `${name}.yml`;
  const plays = parse(readFileSync(join(folder, playbook), 'utf8'), { logLevel: 'error', uniqueKeys: false });
  const settings = Settings.parse(plays.find((play) => play.vars?.scenario)?.vars.scenario ?? {});
  const answers = join(folder, kind === 'local' ? 'answers.json' : `${name}.json`);
  return { kind, name, folder, playbook, answers, ...settings };
}

/** The command line that both runners take. */
export function argumentsOf({ playbook, tags, skip_tags, extra_vars, limit, start_at_task }: Scenario): string[] {
  const repeated = (flag: string, values: string[]) => values.flatMap((value) => [flag, value]);
  return [
    ...['-i', 'hosts', playbook],
    ...repeated('--tags', tags),
    ...repeated('--skip-tags', skip_tags),
    ...repeated('-e', extra_vars),
    ...repeated('--start-at-task', start_at_task ? [start_at_task] : []),
    ...repeated('--limit', limit ? [limit] : []),
  ];
}
