import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { setup } from '../modules/facts/setup.ts';
import type { Data, DataDict } from '../template/data.ts';
import { loadVariables } from '../template/yaml/variables-file.ts';
import { inherit } from './context.ts';
import { type Fields, itemsOf } from './fields.ts';
import { PLAY } from './keywords.ts';
import { type Faults, Loader, type LoadOptions } from './loader.ts';
import { promptsIn } from './prompts.ts';
import { loadRoleEntry } from './role.ts';
import { parseSteps } from './steps.ts';
import { impliedTask } from './task.ts';
import { type Context, leavesOf, type Play, type Wait } from './tree.ts';

export function playIn(
  fields: Fields,
  outer: Context,
  waits: readonly Wait[],
  options: LoadOptions,
  faults: Faults,
): Play {
  const strangers = fields.strangers(PLAY);
  faults.add(...strangers);
  // One of the strangers may be `hosts`, misspelt; the play's other faults should still show.
  const hosts = fields.get('hosts') ?? (strangers.length > 0 ? [] : undefined);
  if (hosts === undefined)
    throw new InputError('This play names no hosts', { origin: fields.origin, mend: 'Add `hosts: all`, or a group.' });
  const directory = dirname(fields.origin.file);
  // The variables of an import_playbook outrank the play's own.
  const vars = new Map([fields.variables('vars'), ...outer.vars].flatMap((variables) => [...variables]));
  const varsFiles = fields.items('vars_files').map(([entry, origin]) => itemsOf(entry, origin).map(([name]) => name));
  const loader = new Loader(
    options,
    directory,
    [vars, ...varsFiles.map((names) => knownVariables(names, directory, options))],
    faults,
  );

  const inherited = inherit(outer, fields, loader);
  const settings = { remote_user: fields.get('user'), ...inherited.settings };
  const context = { ...inherited, settings, vars: [], files: [fields.origin.file] };
  const steps = (key: string) =>
    faults.attempt(fields.originOf(key), () => parseSteps(fields.get(key), fields.originOf(key), context, loader));
  const roles = fields
    .items('roles')
    .flatMap(([entry, origin]) => faults.attempt(origin, () => [loadRoleEntry(entry, origin, context, loader)]));
  const sections = [steps('pre_tasks'), [...roles, ...steps('tasks')], steps('post_tasks')];
  const handlers = [...leavesOf(steps('handlers'))];

  return {
    name: fields.get('name'),
    origin: fields.origin,
    context,
    directory,
    hosts,
    waits,
    lock: lockName(fields),
    strategy: fields.get('strategy'),
    serial: fields.get('serial'),
    order: fields.get('order'),
    maxFailPercentage: fields.get('max_fail_percentage'),
    forceHandlers: fields.get('force_handlers'),
    gatherFacts: fields.get('gather_facts'),
    gather: gatherTask(fields, context),
    vars,
    prompts: promptsIn(fields),
    varsFiles,
    roles: loader.roles,
    sections,
    handlers: [...loader.handlers, ...handlers],
  };
}

function lockName(play: Fields): string | undefined {
  const name = play.get('lock');
  if (name === undefined || (typeof name === 'string' && /^\w[\w.-]{0,99}$/.test(name))) return name;
  throw new InputError("'lock' must be a plain name", {
    origin: play.originOf('lock'),
    mend: 'Use up to 100 letters, digits, dots and dashes, with no template, as in `lock: deploy`.',
  });
}

function gatherTask(play: Fields, context: Context): Play['gather'] {
  const keys = ['gather_subset', 'gather_timeout', 'fact_path'].filter((key) => play.get(key) !== undefined);
  const args = new Map(keys.map((key) => [key, play.get(key) ?? null]));
  const settings = { ...context.settings, run_once: undefined };
  const tags = context.tags.length > 0 ? context.tags : ['always'];
  return impliedTask('Gathering Facts', setup, args, play.origin, { ...context, settings, tags });
}

/** An entry of vars_files whose name needs no host, for the names of imports and roles. */
function knownVariables(names: readonly Data[], directory: string, { vault }: LoadOptions): DataDict {
  return names.every((name) => typeof name === 'string')
    ? loadVariables(findVarsFile(names, directory), vault)
    : new Map();
}

/** The first of an entry's names that is a file. */
export function findVarsFile(names: readonly string[], directory: string): string {
  const candidates = names.flatMap((name) => [resolve(directory, 'vars', name), resolve(directory, name)]);
  const file = candidates.find((candidate) => existsSync(candidate));
  if (file !== undefined) return file;
  throw new InputError(`Cannot find the vars file '${names.join("' or '")}'`, {
    mend: `Looked for: ${[...new Set(candidates)].join(', ')}.`,
  });
}
