import { InputError } from '../../base/errors.ts';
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

/** A task's arguments over its module_defaults, rendered, and without those that are `omit`. */
export function renderArguments({ module, args, context }: Task, scope: Scope): Dict {
  const defaults = context.moduleDefaults.flatMap((all) =>
    [...all].filter(([name]) => findModule(String(name)) === module),
  );
  const rendered: Dict = new Map();
  for (const layer of [...defaults.slice(-1).map(([, each]) => each), ...args]) {
    for (const [key, data] of isDataDict(layer) ? layer : argumentsFrom(resolve(layer, scope))) {
      const written =
        isDataDict(layer) && module.takesAnyParameter ? str(resolve(trust(String(key)), scope)) : String(key);
      const name = parameterName(module, written) ?? written;
      // The module's schema says `Data` for these; only the dict's type cannot.
      const value = module.unrendered?.includes(name) ? (data as Value) : withoutOmitted(data, scope);
      if (value !== OMIT) rendered.set(name, value);
    }
  }
  return rendered;
}

function argumentsFrom(value: Value): ReadonlyMap<unknown, Data> {
  if (isDict(value)) return value;
  const parsed = typeof value === 'string' ? parseKeyValues(value, () => true) : undefined;
  if (parsed?.rest.trim() === '') return parsed.pairs;
  throw new InputError("The template that stands for the task's arguments does not give a dictionary");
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
