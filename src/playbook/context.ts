import { dirname } from 'node:path';
import { str } from '../template/python/str.ts';
import type { Value } from '../template/value.ts';
import type { Fields } from './fields.ts';
import { SETTINGS } from './keywords.ts';
import type { Loader } from './loader.ts';
import type { Context } from './tree.ts';

export const OUTERMOST: Context = {
  settings: {},
  when: [],
  tags: [],
  listen: [],
  vars: [],
  parameters: [],
  environment: [],
  moduleDefaults: [],
  roles: [],
  files: [],
};

export function inherit(outer: Context, fields: Fields, loader: Loader): Context {
  const own = SETTINGS.flatMap((key) => (fields.get(key) === undefined ? [] : [[key, fields.get(key)] as const]));
  const added = (key: string) => (fields.get(key) === undefined ? [] : [fields.variables(key)]);
  const context = {
    ...outer,
    settings: { ...outer.settings, ...Object.fromEntries(own) },
    when: [...outer.when, ...fields.conditions('when')],
    listen: [...outer.listen, ...fields.texts('listen')],
    vars: [...outer.vars, ...added('vars')],
    environment: [...outer.environment, ...fields.items('environment').map(([item]) => item)],
    moduleDefaults: [...outer.moduleDefaults, ...added('module_defaults')],
  };
  const tags = fields.items('tags').flatMap(([tag]) => tagsIn(loader.render(tag, context)));
  return { ...context, tags: [...outer.tags, ...tags] };
}

function tagsIn(value: Value): string[] {
  return Array.isArray(value)
    ? value.flatMap(tagsIn)
    : str(value)
        .split(',')
        .map((tag) => tag.trim());
}

/** Where a step's files and templates are looked for, nearest first. */
export function searchPathOf({ roles, files }: Context, playbookDirectory: string): string[] {
  return [
    ...new Set([...roles.map((role) => role.path).reverse(), ...files.slice(-1).map(dirname), playbookDirectory]),
  ];
}
