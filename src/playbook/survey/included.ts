import { basename, join } from 'node:path';
import { SlipwayError } from '../../base/errors.ts';
import { type Data, isDataDict } from '../../template/data.ts';
import type { Dict } from '../../template/value.ts';
import { loadYamlFile } from '../../template/yaml/load.ts';
import { templatesIn } from '../check.ts';
import { taskFolders } from '../includes.ts';
import type { Loader } from '../loader.ts';
import type { Include } from '../tree.ts';
import { matching, type Names } from './names.ts';

export function isLiteral({ args }: Include): boolean {
  return templatesIn(args).next().done === true;
}

/** The arguments that an include may come to have: those that it spells out, or else those that name what exists. */
export function possibleArguments(include: Include, names: Names, loader: Loader): Dict[] {
  const { args, loop, inner } = include;
  const written: Dict = new Map();
  for (const [key, data] of args) if (typeof data === 'string' || typeof data === 'boolean') written.set(key, data);
  if (isLiteral(include)) return [written];

  const find = (data: Data | undefined, folders: string[], kind: 'isFile' | 'isDirectory', endings = ['']) =>
    names.over(loop, data ?? '').flatMap((name) => endings.flatMap((ending) => matching(name + ending, folders, kind)));
  if (include.action === 'include_tasks') {
    return find(args.get('file'), taskFolders(inner, loader), 'isFile')
      .filter((file) => !inner.files.includes(file) && mayHoldTasks(file, loader))
      .map((file) => new Map([['file', file]]));
  }
  const { directory, options } = loader;
  const roleFolders = [join(directory, 'roles'), ...options.rolesPath, join(options.cwd, 'roles'), directory];
  return find(args.get('name') ?? args.get('role'), roleFolders, 'isDirectory').flatMap((role) => {
    const use = new Map(written).set('name', role);
    if (!args.has('tasks_from')) return [use];
    const files = new Set(find(args.get('tasks_from'), [join(role, 'tasks')], 'isFile', ['', '.yml', '.yaml']));
    return [...files].map((file) => new Map(use).set('tasks_from', file.slice(join(role, 'tasks/').length)));
  });
}

/** A name that is only partly known also matches the playbooks and the variables beside the task files. */
function mayHoldTasks(file: string, { options }: Loader): boolean {
  if (!/\.ya?ml$/.test(file) || basename(file).startsWith('requirements.')) return false;
  try {
    const data = loadYamlFile(file, options.vault);
    const isPlay = (key: unknown) => /^hosts$|import_playbook$/.test(String(key));
    return Array.isArray(data) && data.every((entry) => isDataDict(entry) && ![...entry.keys()].some(isPlay));
  } catch (error) {
    if (!(error instanceof SlipwayError)) throw error;
    return /(^|\/)tasks\//.test(file);
  }
}
