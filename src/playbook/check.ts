import type { z } from 'zod';
import { InputError, SlipwayError } from '../base/errors.ts';
import { describeIssue, parameterName, unknownParameter } from '../modules/parameters.ts';
import { checkExpression, checkTemplate } from '../template/check.ts';
import { type Data, type DataDict, isDataDict, originOf, Template } from '../template/data.ts';
import type { Fields } from './fields.ts';
import type { Condition, Leaf, Task } from './tree.ts';

/** The faults of a step that show without a host: its parameters, and the syntax of its templates. */
export function checkLeaf(leaf: Leaf): SlipwayError[] {
  const { settings, when, environment } = leaf.context;
  const loop = leaf.kind === 'meta' ? undefined : leaf.loop;
  const data = [
    ...Object.values(settings),
    ...environment,
    loop?.items ?? null,
    leaf.kind === 'include' ? leaf.args : null,
  ];
  const faults = [...data.flatMap(checkData), ...when.flatMap(checkCondition)];
  if (loop?.lookup) faults.push(...checkExpression(`lookup(${JSON.stringify(loop.lookup)})`, leaf.origin));
  if (leaf.kind === 'task') {
    const conditions = [...leaf.changedWhen, ...leaf.failedWhen, ...(leaf.retry?.until ?? [])];
    faults.push(...leaf.args.flatMap(checkData), ...conditions.flatMap(checkCondition), ...checkArguments(leaf));
  }
  for (const fault of faults) fault.origin ??= leaf.origin;
  return faults;
}

/** The faults in the templates and conditions of a task that could not be read, so that they show with its first fault. */
export function checkUnread(task: Fields): SlipwayError[] {
  const conditions = ['when', 'changed_when', 'failed_when', 'until'].flatMap((key) => task.conditions(key));
  const values = task.keys().flatMap((key) => (key === 'name' || key === 'vars' ? [] : [task.get(key) ?? null]));
  return [...values.flatMap(checkData), ...conditions.flatMap(checkCondition)];
}

export function* templatesIn(data: Data): Generator<Template> {
  if (data instanceof Template) yield data;
  else if (Array.isArray(data) || isDataDict(data)) for (const item of data.values()) yield* templatesIn(item);
}

function checkData(data: Data): SlipwayError[] {
  return [...templatesIn(data)].flatMap((template) => checkTemplate(template));
}

function checkCondition({ test, origin }: Condition): SlipwayError[] {
  return typeof test === 'string' && test.trim() !== '' ? checkExpression(test, origin) : checkData(test);
}

function checkArguments({ module, args, context }: Task): SlipwayError[] {
  const faults: SlipwayError[] = [];
  const given = new Map<string, { value: Data; from: DataDict; key: string }>();
  for (const from of args.filter(isDataDict)) {
    for (const [written, value] of from) {
      const key = String(written);
      const name = parameterName(module, key);
      if (name === undefined && !module.takesAnyParameter)
        faults.push(placed(unknownParameter(module, key), from, key));
      if (name !== undefined && value !== null) given.set(name, { value, from, key });
    }
  }
  // A template or module_defaults may yet give what is missing.
  const isComplete = faults.length === 0 && args.every(isDataDict) && context.moduleDefaults.length === 0;
  for (const [name, schema] of Object.entries<z.ZodType>(module.schema.shape)) {
    const { value, from, key } = given.get(name) ?? {};
    if (value === undefined ? !isComplete : !templatesIn(value).next().done) continue;
    try {
      const issues = schema.safeParse(value).error?.issues ?? [];
      const described = issues.map((issue) =>
        describeIssue(module, { ...issue, path: [name, ...issue.path] }, { [name]: value }),
      );
      faults.push(...described.map((message) => placed(new InputError(message), from, key)));
    } catch (error) {
      if (!(error instanceof SlipwayError)) throw error;
      faults.push(placed(error, from, key));
    }
  }
  return [...faults, ...(module.check?.(new Map([...given].map(([name, { value }]) => [name, value]))) ?? [])];
}

function placed(error: SlipwayError, from: DataDict | undefined, key: string | undefined): SlipwayError {
  error.origin ??= from && originOf(from, key);
  return error;
}
