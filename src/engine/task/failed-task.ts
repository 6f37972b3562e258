import { actionOf, type Leaf } from '../../playbook/tree.ts';
import { isDataDict } from '../../template/data.ts';
import type { Scope } from '../../template/scope.ts';
import { type Dict, toDict } from '../../template/value.ts';
import { displayText } from './settings.ts';

/** The variable `ansible_failed_task`. Its arguments are text to show, as they may be what could not be rendered. */
export function failedTask(leaf: Leaf, scope: Scope): Dict {
  const task = leaf.kind === 'task' ? leaf : undefined;
  const args = (task?.args ?? [])
    .flatMap((layer) => (isDataDict(layer) ? [...layer] : []))
    .map(([key, data]) => [key === task?.module.freeForm ? '_raw_params' : key, displayText(data, scope)] as const);
  return toDict({
    name: displayText(leaf.name ?? '', scope),
    action: actionOf(leaf),
    register: task?.register ?? null,
    tags: leaf.context.tags,
  }).set('args', new Map(args));
}
