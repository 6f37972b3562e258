import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { LIMITS, pastLimit } from '../base/limits.ts';
import { expandHome } from '../base/paths.ts';
import { toBoolean } from '../modules/types.ts';
import { type Data, type DataDict, isDataDict } from '../template/data.ts';
import { str } from '../template/python/str.ts';
import { type Dict, isDict } from '../template/value.ts';
import { loadYamlFile } from '../template/yaml/load.ts';
import { type Action, argumentsOf } from './action.ts';
import { inherit } from './context.ts';
import { Fields } from './fields.ts';
import { INHERITED } from './keywords.ts';
import type { Loader } from './loader.ts';
import { loopIn } from './loop.ts';
import { fingerprint, loadRole } from './role.ts';
import { parseSteps } from './steps.ts';
import type { Context, Include, Step } from './tree.ts';

const ROLE_OPTIONS = [
  'name',
  'role',
  'tasks_from',
  'vars_from',
  'defaults_from',
  'handlers_from',
  'allow_duplicates',
  'public',
  'rolespec_validate',
];

export function importIn(fields: Fields, action: Action, context: Context, loader: Loader): Step[] {
  if (loopIn(fields)) {
    throw new InputError(`${action.name} cannot loop`, {
      mend: `Use ${action.name.replace('import', 'include')} instead.`,
    });
  }
  const { options, variables } = optionsOf(fields, action, []);
  const args = loader.render(options, context);
  const inner = { ...context, parameters: [...context.parameters, variables] };
  return isDict(args) ? loadIncluded(action.name, args, inner, loader) : [];
}

export function includeIn(fields: Fields, action: Action, outer: Context, context: Context, loader: Loader): Include {
  const { options, variables } = optionsOf(fields, action, ['apply']);
  const apply = new Fields(options.get('apply') ?? new Map(), '`apply`', action.origin).allow(INHERITED);
  const parameters = [...outer.parameters, fields.variables('vars'), variables];
  // The old `include` hands its own keywords down, as an import does.
  const inherited = action.name === 'include' ? { ...context, when: outer.when } : outer;
  return {
    kind: 'include',
    action: action.name === 'include_role' ? 'include_role' : 'include_tasks',
    name: fields.get('name'),
    origin: fields.origin,
    context,
    args: new Map([...options].filter(([key]) => key !== 'apply')),
    loop: loopIn(fields),
    register: fields.text('register'),
    inner: inherit({ ...inherited, parameters, listen: [] }, apply, loader),
  };
}

/** The old `include` takes variables among its arguments, as in `include: user.yml name=ops`. */
function optionsOf(fields: Fields, action: Action, more: string[]): Record<'options' | 'variables', DataDict> {
  const isRole = action.name.endsWith('_role');
  const written = argumentsOf(action, isRole ? 'name' : 'file');
  const args = new Fields(written, `the arguments of ${action.name}`, action.origin);
  const all = [...fields.variables('args'), ...args.dict];
  const isOption = ([key]: [unknown, Data]) => action.name !== 'include' || key === 'file';
  const options = new Map(all.filter(isOption));
  new Fields(options, args.what, action.origin).allow([...(isRole ? ROLE_OPTIONS : ['file']), ...more]);
  if (!['name', 'role', 'file'].some((key) => options.has(key))) {
    throw new InputError(`${action.name} needs ${isRole ? 'the name of a role' : 'a file'}`, { origin: action.origin });
  }
  return { options, variables: new Map(all.filter((entry) => !isOption(entry))) };
}

/** The steps that an import or include stands for, once its arguments are rendered. */
export function loadIncluded(action: string, args: Dict, context: Context, loader: Loader): Step[] {
  const text = (key: string) => (args.has(key) ? str(args.get(key) ?? null).trim() : undefined);
  if (!action.endsWith('_role'))
    return loadTaskFile(findTaskFile(text('file') ?? '', context, loader), context, loader);
  const use = {
    name: text('name') ?? text('role') ?? '',
    from: {
      tasks: text('tasks_from'),
      vars: text('vars_from'),
      defaults: text('defaults_from'),
      handlers: text('handlers_from'),
    },
    repeats: toBoolean(args.get('allow_duplicates') ?? true),
    variant: fingerprint([action, context.vars, context.parameters]),
    validates: toBoolean(args.get('rolespec_validate') ?? true),
    isPublic: toBoolean(args.get('public') ?? action === 'import_role') === true,
  };
  return [loadRole(use, context, loader)];
}

export function loadTaskFile(file: string, context: Context, loader: Loader): Step[] {
  if (context.files.length >= LIMITS.includes.most) loader.faults.giveUp(pastLimit('includes'));
  const data = loadYamlFile(file, loader.options.vault);
  if (isDataDict(data) && data.has('hosts'))
    throw new InputError(`${file} is a playbook`, { mend: 'Use import_playbook.' });
  return parseSteps(data, { file, line: 1 }, { ...context, files: [...context.files, file] }, loader);
}

export function taskFolders({ files, roles }: Context, loader: Loader): string[] {
  const roleFolders = roles.slice(-1).flatMap(({ path }) => [join(path, 'tasks'), path]);
  return [...files.map(dirname).reverse(), ...roleFolders, loader.directory, join(loader.directory, 'tasks')];
}

function findTaskFile(name: string, context: Context, loader: Loader): string {
  const folders = taskFolders(context, loader);
  const candidates = [...new Set(folders.map((folder) => resolve(folder, expandHome(name))))];
  const file = candidates.find((candidate) => existsSync(candidate));
  if (file === undefined)
    throw new InputError(`Cannot find the task file '${name}'`, { mend: `Looked for: ${candidates.join(', ')}.` });
  return file;
}
