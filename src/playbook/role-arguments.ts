import { validateArgumentSpec } from '../modules/control/validate-argument-spec.ts';
import { type Data, isDataDict, originOf } from '../template/data.ts';
import { toDict } from '../template/value.ts';
import { loadVariables } from '../template/yaml/variables-file.ts';
import { type Fields, sourceOf } from './fields.ts';
import { roleFile } from './role-files.ts';
import { impliedTask } from './task.ts';
import type { Context, Role, Task } from './tree.ts';

/** The task that checks a role's variables, if its meta folder specifies them for this task file. */
export function argumentCheck(role: Role, meta: Fields, entry: string, context: Context): Task[] {
  const file = roleFile(role.path, 'meta', 'argument_specs', { mayLack: true });
  const specs = file ? loadVariables(file).get('argument_specs') : meta.get('argument_specs');
  const spec = isDataDict(specs) ? specs.get(entry) : undefined;
  if (!isDataDict(spec)) return [];
  const summary = sourceOf(spec.get('short_description'));
  const name = `Validating arguments against arg spec '${entry}'${summary ? ` - ${summary}` : ''}`;
  const args = new Map<string, Data>([
    ['argument_spec', spec.get('options') ?? new Map()],
    ['validate_args_context', toDict({ type: 'role', name: role.name, argument_spec_name: entry, path: role.path })],
  ]);
  const always = { ...context, tags: [...context.tags, 'always'] };
  return [impliedTask(name, validateArgumentSpec, args, originOf(spec) ?? meta.origin, always)];
}
