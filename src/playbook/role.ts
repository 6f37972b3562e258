import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, type Origin } from '../base/errors.ts';
import { content } from '../modules/content/content.ts';
import { type Data, isDataDict, Template } from '../template/data.ts';
import { str } from '../template/python/str.ts';
import { loadYamlFile } from '../template/yaml/load.ts';
import { loadVariables } from '../template/yaml/variables-file.ts';
import { checkLeaf } from './check.ts';
import { inherit } from './context.ts';
import { Fields } from './fields.ts';
import { loadTaskFile } from './includes.ts';
import { INHERITED } from './keywords.ts';
import type { Loader } from './loader.ts';
import { RETIRED_KEYWORDS } from './retired.ts';
import { argumentCheck } from './role-arguments.ts';
import { findRole, roleFile } from './role-files.ts';
import { impliedTask } from './task.ts';
import { type Context, leavesOf, type Role, type RoleRun, type Step } from './tree.ts';

export interface RoleUse {
  readonly name: string;
  readonly from?: Readonly<Partial<Record<'tasks' | 'vars' | 'defaults' | 'handlers', string>>>;
  /** Whether it runs again on a host that has run it in this play; left out, its meta file says. */
  readonly repeats?: boolean;
  /** What tells this use from another of the same role. */
  readonly variant?: string;
  /** Whether the rest of the play sees its variables. */
  readonly isPublic: boolean;
  readonly isDependency?: boolean;
  /** Whether its variables are checked against its argument_specs; they are unless this says no. */
  readonly validates?: boolean;
}

/** The keywords that, like its parameters, make an entry another use of its role. */
const DISTINGUISHING = ['when', 'tags', 'vars'];

/** A role may include itself for another of its task files; past this, it is a circle. */
const MOST_REPEATS = 8;

/** An entry of `roles:` or of a role's dependencies. Keys that are not keywords are its parameters. */
export function loadRoleEntry(
  entry: Data,
  origin: Origin,
  outer: Context,
  loader: Loader,
  use: Pick<RoleUse, 'isPublic' | 'isDependency'> = { isPublic: true },
): RoleRun {
  const fields = new Fields(isDataDict(entry) ? entry : new Map([['role', entry]]), 'a role', origin);
  const name = fields.get('role') ?? fields.get('name') ?? fields.get('src');
  if (name === undefined) throw new InputError('This entry names no role', { origin, mend: 'Add `role: NAME`.' });
  const rest = [...fields.dict].filter(([key]) => !['role', 'name', 'src'].includes(String(key)));
  const retired = fields.keys().find((key) => RETIRED_KEYWORDS.has(key) && /^(sudo|become)/.test(key));
  if (retired) throw fields.fault(retired, `'${retired}' is not supported in a role`, RETIRED_KEYWORDS.get(retired));
  const parameters = new Map(rest.filter(([key]) => !INHERITED.includes(String(key))));
  const variant = fingerprint(rest.filter(([key]) => parameters.has(key) || DISTINGUISHING.includes(String(key))));
  const context = inherit({ ...outer, parameters: [...outer.parameters, parameters] }, fields, loader);
  return loadRole({ name: str(loader.render(name, context)), variant, ...use }, context, loader);
}

export function loadRole(use: RoleUse, outer: Context, loader: Loader): RoleRun {
  const { from = {} } = use;
  const path = findRole(use.name, outer, loader);
  const metaFile = roleFile(path, 'meta');
  const meta = new Fields(loadVariables(metaFile, loader.options.vault), "a role's meta file", {
    file: metaFile ?? path,
  });
  const own = {
    defaults: loadVariables(roleFile(path, 'defaults', from.defaults), loader.options.vault),
    vars: loadVariables(roleFile(path, 'vars', from.vars), loader.options.vault),
  };
  const role: Role = {
    name: use.name,
    path,
    isDependency: use.isDependency === true,
    defaults: new Map(own.defaults),
    vars: new Map(own.vars),
  };
  const context = { ...outer, roles: [...outer.roles, role] };

  const dependencies = loadDependencies(meta, context, loader, use.isPublic);
  for (const { role: needed } of dependencies.toReversed()) {
    for (const part of ['defaults', 'vars'] as const) {
      for (const [name, value] of needed[part]) if (!role[part].has(name)) role[part].set(name, value);
    }
  }
  if (use.isPublic) loader.roles.push(role);

  const load = (file: string | undefined, within: Context) =>
    file === undefined ? [] : loadTaskFile(file, within, loader);
  // A handler runs because it was notified, whatever the conditions on its role.
  loader.handlers.push(...leavesOf(load(roleFile(path, 'handlers', from.handlers), { ...context, when: [] })));
  const steps = [
    ...dependencies,
    ...(use.validates === false ? [] : argumentCheck(role, meta, from.tasks ?? 'main', context)),
    ...(from.tasks === undefined ? contentOf(role, context, loader) : []),
    ...load(roleFile(path, 'tasks', from.tasks), context),
  ];
  const repeats = use.repeats ?? meta.get('allow_duplicates') === true;
  return {
    kind: 'role',
    role,
    steps,
    identity: repeats ? undefined : JSON.stringify([path, from, use.variant ?? '[]']),
  };
}

function loadDependencies(meta: Fields, context: Context, loader: Loader, isPublic: boolean): RoleRun[] {
  const paths = context.roles.map((role) => role.path);
  const entries = meta.items('dependencies');
  if (entries.length > 0 && paths.filter((path) => path === paths.at(-1)).length > MOST_REPEATS) {
    const names = new Set(context.roles.map((role) => role.name));
    const message = `These roles depend on each other: ${[...names].join(', ')}`;
    loader.faults.giveUp(meta.fault('dependencies', message, 'Take one dependency out.'));
  }
  return entries.flatMap(([entry, origin]) =>
    loader.faults.attempt(origin, () => [
      loadRoleEntry(entry, origin, context, loader, { isPublic, isDependency: true }),
    ]),
  );
}

function contentOf(role: Role, context: Context, loader: Loader): Step[] {
  const file = ['content.yml', 'content.yaml']
    .map((name) => join(role.path, name))
    .find((candidate) => existsSync(candidate));
  if (file === undefined) return [];
  const args = new Map<string, Data>([
    ['name', basename(role.path)],
    ['manifest', loadYamlFile(file, loader.options.vault) ?? []],
  ]);
  const task = impliedTask('Install content', content, args, { file, line: 1 }, context);
  loader.faults.add(...checkLeaf(task));
  return [task];
}

export function fingerprint(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) => {
    if (value instanceof Template) return value.source;
    if (value instanceof Map) return [...value];
    return typeof value === 'bigint' ? String(value) : value;
  });
}
