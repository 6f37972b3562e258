import { type DataDict, Template } from '../../src/template/data.ts';
import { resolve, resolveLazily } from '../../src/template/render.ts';
import type { Scope } from '../../src/template/scope.ts';
import { toJson } from '../../src/template/value.ts';
import { parseYaml } from '../../src/template/yaml/load.ts';

/** A scope whose variables are written in YAML. */
export function scopeOf(yaml = '{}', searchPath: string[] = []): Scope {
  const variables = parseYaml(yaml, 'vars.yml') as DataDict;
  const scope: Scope = {
    get: (name) => (variables.has(name) ? resolveLazily(variables.get(name) ?? null, scope) : undefined),
    names: () => Array.from(variables.keys(), String),
    searchPath,
  };
  return scope;
}

export function render(source: string, scope = scopeOf()) {
  return toJson(resolve(new Template(source, { file: 'play.yml', line: 7 }), scope));
}

export function faultOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}
