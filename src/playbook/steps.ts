import { InputError, type Origin } from '../base/errors.ts';
import { didYouMean } from '../base/suggest.ts';
import { type Data, isDataDict } from '../template/data.ts';
import { type Action, actionIn } from './action.ts';
import { checkLeaf, checkUnread } from './check.ts';
import { inherit } from './context.ts';
import { Fields, itemsOf } from './fields.ts';
import { importIn, includeIn } from './includes.ts';
import { BLOCK, META_ACTIONS } from './keywords.ts';
import { Library } from './library.ts';
import type { Loader } from './loader.ts';
import { taskIn } from './task.ts';
import type { Context, Leaf, Meta, Step } from './tree.ts';

export function parseSteps(data: Data | undefined, around: Origin, context: Context, loader: Loader): Step[] {
  return entriesOf(data, around).flatMap(([entry, origin]) => {
    const steps = loader.faults.attempt(origin, () => parseStep(new Fields(entry, 'a task', origin), context, loader));
    if (steps.length === 0 && isDataDict(entry)) loader.faults.add(...checkUnread(new Fields(entry, 'a task', origin)));
    return steps;
  });
}

function entriesOf(data: Data | undefined, around: Origin): [Data, Origin][] {
  if (data !== undefined && data !== null && !Array.isArray(data)) {
    throw new InputError('Expected a list of tasks here', { origin: around, mend: 'Start each task with a dash.' });
  }
  return itemsOf(data, around).filter(([entry]) => entry !== null);
}

function parseStep(fields: Fields, outer: Context, loader: Loader): Step[] {
  const context = inherit(outer, fields, loader);
  if (fields.dict.has('block')) {
    const block = new Fields(fields.dict, 'a block', fields.origin);
    loader.faults.add(...block.strangers(BLOCK));
    const part = (key: string) => parseSteps(block.get(key), block.originOf(key), context, loader);
    return [{ kind: 'block', steps: part('block'), rescue: part('rescue'), always: part('always') }];
  }
  const action = actionIn(fields, new Library(context, loader), loader.faults);
  if (isStatic(action, fields)) return importIn(fields, action, context, loader);
  const leaf = parseLeaf(fields, action, { outer, context }, loader);
  loader.faults.add(...checkLeaf(leaf));
  return [leaf];
}

function parseLeaf(
  fields: Fields,
  action: Action,
  { outer, context }: Record<'outer' | 'context', Context>,
  loader: Loader,
): Leaf {
  const module = new Library(context, loader).find(action.name);
  if (module) return taskIn(fields, module, action, context);
  return action.name === 'meta' ? metaIn(fields, action, context) : includeIn(fields, action, outer, context, loader);
}

/** The old `include` is an import where it can be one, so that its keywords reach the tasks in it. */
function isStatic({ name, value }: Action, fields: Fields): boolean {
  if (name !== 'include') return name.startsWith('import_');
  const file = isDataDict(value) ? value.get('file') : value;
  return typeof file === 'string' && !fields.keys().some((key) => key === 'loop' || key.startsWith('with_'));
}

function metaIn(fields: Fields, { value, origin }: Action, context: Context): Meta {
  const action = META_ACTIONS.find((each) => each === value);
  if (action) return { kind: 'meta', name: fields.get('name'), origin: fields.origin, context, action };
  throw new InputError(`'meta: ${String(value)}' is not supported`, {
    origin,
    mend: didYouMean(String(value), META_ACTIONS) ?? `Use one of: ${META_ACTIONS.join(', ')}.`,
  });
}
