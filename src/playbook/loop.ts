import { Fields } from './fields.ts';
import type { Loop } from './tree.ts';

const LOOP_CONTROL = ['loop_var', 'index_var', 'label', 'pause', 'extended', 'extended_allitems', 'break_when'];

export function loopIn(task: Fields): Loop | undefined {
  const [key, second] = task.keys().filter((each) => each === 'loop' || each.startsWith('with_'));
  if (key === undefined) return undefined;
  if (second !== undefined)
    throw task.fault(second, `This task has both '${key}' and '${second}'`, 'Keep one of them.');
  const control = new Fields(
    task.get('loop_control') ?? new Map(),
    'loop_control',
    task.originOf('loop_control'),
  ).allow(LOOP_CONTROL);
  return {
    lookup: key === 'loop' ? undefined : key.slice('with_'.length),
    items: task.get(key) ?? [],
    variable: control.text('loop_var') ?? 'item',
    indexVariable: control.text('index_var'),
    label: control.get('label'),
    pause: control.get('pause'),
    extended: control.get('extended'),
    extendedAllItems: control.get('extended_allitems'),
    breakWhen: control.conditions('break_when'),
  };
}
