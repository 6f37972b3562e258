import { InputError } from '../../base/errors.ts';
import { Unknown } from '../../base/unknown.ts';
import { parameterName } from '../../modules/parameters.ts';
import { findModule } from '../../modules/registry.ts';
import { parseKeyValues } from '../../playbook/key-value.ts';
import type { Task } from '../../playbook/tree.ts';
import { type Data, isDataDict, trust } from '../../template/data.ts';
import { OMIT } from '../../template/omit.ts';
import { str } from '../../template/python/str.ts';
import { resolve } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import { type Dict, isDict, type Value } from '../../template/value.ts';
import { displayText } from './settings.ts';

export interface Arguments {
  readonly args: Dict;
  /** In a plan, those that are not known. They stand in `args` as they were written. */
  readonly unknown: ReadonlyMap<string, Unknown>;
}

/** A task's arguments over its module_defaults, rendered, and without those that are `omit`. */
export function renderArguments({ module, args, context }: Task, scope: Scope): Arguments {
  const defaults = context.moduleDefaults.flatMap((all) =>
    [...all].filter(([name]) => findModule(String(name)) === module),
  );
  const rendered: Dict = new Map();
  const unknown = new Map<string, Unknown>();
  for (const layer of [...defaults.slice(-1).map(([, each]) => each), ...args]) {
    for (const [key, data] of isDataDict(layer) ? layer : argumentsFrom(resolve(layer, scope))) {
      const written =
        isDataDict(layer) && module.takesAnyParameter ? str(resolve(trust(String(key)), scope)) : String(key);
      const name = parameterName(module, written) ?? written;
      if (!isDataDict(layer) && module.unrendered?.includes(name)) refuseExpression(name, data);
      try {
        // The module's schema says `Data` for an unrendered one; only the dict's type cannot.
        const value = module.unrendered?.includes(name) ? (data as Value) : withoutOmitted(data, scope);
        if (value !== OMIT) rendered.set(name, value);
      } catch (error) {
        if (!(error instanceof Unknown)) throw error;
        unknown.set(name, error);
        rendered.set(
          name,
          Array.isArray(data) ? data.map((item) => displayText(item, scope)) : displayText(data, scope),
        );
      }
    }
  }
  return { args: rendered, unknown };
}

function argumentsFrom(value: Value): ReadonlyMap<unknown, Data> {
  if (isDict(value)) return value;
  const parsed = typeof value === 'string' ? parseKeyValues(value, () => true) : undefined;
  if (parsed?.rest.trim() === '') return parsed.pairs;
  throw new InputError("The template that stands for the task's arguments does not give a dictionary");
}

/** A module would evaluate it as if the playbook had written it, but what a template gives may be a host's text. */
function refuseExpression(name: string, data: Data): void {
  if (Array.isArray(data)) for (const item of data) refuseExpression(name, item);
  if (typeof data !== 'string' || /^[\w.]*$/.test(data)) return;
  throw new InputError(`'${name}' cannot come from a template that gives all the arguments`, {
    mend: `Write \`${name}:\` in the task.`,
  });
}

function withoutOmitted(data: Data, scope: Scope): Value {
  const prune = (value: Value): Value => {
    if (Array.isArray(value)) return value.filter((item) => item !== OMIT).map(prune);
    return isDict(value)
      ? new Map([...value].filter(([, item]) => item !== OMIT).map(([key, item]) => [key, prune(item)]))
      : value;
  };
  return prune(resolve(data, scope));
}
