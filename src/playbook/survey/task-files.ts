import { join } from 'node:path';
import { writtenEntries } from '../../content/manifest.ts';
import { type Data, isDataDict } from '../../template/data.ts';
import { templatesIn } from '../check.ts';
import { sourceOf } from '../fields.ts';
import type { Task } from '../tree.ts';
import { type FileSurvey, foldersFor, type Use } from './files.ts';
import { ANY, matching, type Names } from './names.ts';

const TEMPLATE_LOOKUP = /\b(?:lookup|query|q)\(\s*['"](?:ansible\.builtin\.)?template['"]\s*,\s*['"]([^'"]+)['"]\s*\)/g;

/** Looks into the files on the controller that a task names. */
export function surveyTaskFiles(task: Task, names: Names, use: Use, files: FileSurvey): void {
  const args = new Map(task.args.filter(isDataDict).flatMap((dict) => [...dict]));
  const find = (name: Data | undefined, subfolder: string) =>
    (name === undefined ? [] : names.over(task.loop, name)).flatMap((each) =>
      matching(each, foldersOf(each, subfolder, use.searchPath), 'isFile'),
    );
  const templates = (name: Data | undefined, more: Partial<Use>) => {
    const isCertain = use.isCertain && typeof name === 'string' && more.isCertain !== false;
    for (const file of find(name, 'templates')) files.template(file, { ...use, ...more, isCertain });
  };
  const texts = (name: Data | undefined) => {
    for (const file of find(name, 'files')) files.text(file);
  };

  switch (task.module.name) {
    case 'template':
      templates(args.get('src'), { syntax: delimitersIn(args) });
      break;
    case 'copy':
      if (!args.get('remote_src')) texts(args.get('src'));
      break;
    case 'script':
      texts(sourceOf(args.get('cmd'))?.trim().split(/\s/)[0]);
      break;
    case 'include_vars':
      for (const file of find(args.get('file'), 'vars')) files.variablesFile(file);
      break;
    case 'content':
      for (const entry of writtenEntries(args.get('manifest') ?? null, (each) => dataOf(names.follow(each)))) {
        if (!('fields' in entry)) continue;
        const { fields } = entry;
        if (fields.get('tag') === 'j2t') templates(fields.get('name'), { isCertain: !fields.has('when') });
        if (fields.get('tag') === 'file') texts(fields.get('name'));
      }
  }
  for (const { source } of templatesIn(args))
    for (const [, name] of source.matchAll(TEMPLATE_LOOKUP)) templates(name, { isCertain: false });
}

/** A name that starts with what is unknown would match all manner of files outside the folder that is meant for it. */
function foldersOf(name: string, subfolder: string, searchPath: readonly string[]): string[] {
  return name.startsWith(ANY) ? searchPath.map((folder) => join(folder, subfolder)) : foldersFor(subfolder, searchPath);
}

function dataOf(data: Data | undefined): Data {
  return Array.isArray(data) || isDataDict(data) ? data : null;
}

function delimitersIn(args: ReadonlyMap<unknown, Data>): Use['syntax'] {
  const delimiter = (name: string) => sourceOf(args.get(`${name}_string`));
  return {
    blockStart: delimiter('block_start'),
    blockEnd: delimiter('block_end'),
    variableStart: delimiter('variable_start'),
    variableEnd: delimiter('variable_end'),
    commentStart: delimiter('comment_start'),
    commentEnd: delimiter('comment_end'),
  };
}
