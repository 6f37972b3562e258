import type { Origin } from '../base/errors.ts';
import { Instance } from './builtin.ts';
import { type Data, isDataDict, Template } from './data.ts';
import { Encrypted } from './encrypted.ts';
import { TemplateError } from './errors.ts';
import { LazyDict, Unrendered } from './lazy-dict.ts';
import { truthy } from './python/compare.ts';
import { parseLiteral } from './python/literal.ts';
import { spellOut } from './runtime/conditions.ts';
import { loadSource, run, sourceOf, withFinalNewlines } from './runtime/run.ts';
import type { Scope } from './scope.ts';
import { gather, whole } from './size.ts';
import type { Syntax } from './syntax/lexer.ts';
import { DEFAULT_SYNTAX, type Program, parseExpression, parseInline } from './syntax/parse.ts';
import { defined, NO_ELSE } from './undefined.ts';
import { type Dict, isDict, type Key, type Value } from './value.ts';

export type FileOptions = Partial<Omit<Syntax, 'keepBackslashes'>>;

/** Renders every template in `data` now. A template that is one `{{ expression }}` gives that expression's value. */
export function resolve(data: Data, scope: Scope): Value {
  if (data instanceof Template) return renderValue(data, scope, true);
  if (Array.isArray(data)) return gather<Data>(data, (item) => resolve(item, scope));
  if (data instanceof LazyDict) return settled(data, true);
  return isDataDict(data) ? mapValues<Data>(data, (item) => resolve(item, scope)) : data;
}

/** As `resolve`, but a dict's entries are rendered when they are read, so one may be undefined or refer to another. */
export function resolveLazily(data: Data, scope: Scope): Value {
  if (data instanceof Template) return renderValue(data, scope, false);
  if (isRendered(data)) return data;
  if (Array.isArray(data)) return gather<Data>(data, (item) => resolveLazily(item, scope));
  return new Unrendered(
    () => data.keys(),
    (key) => {
      const item = data.get(key);
      return item === undefined ? undefined : resolveLazily(item, scope);
    },
  );
}

const rendered = new WeakMap<object, boolean>();

function isRendered(data: Data): data is Value {
  if (data instanceof Template) return false;
  if (data instanceof LazyDict || !(Array.isArray(data) || isDataDict(data))) return true;
  const answer = rendered.get(data) ?? [...data.values()].every(isRendered);
  rendered.set(data, answer);
  return answer;
}

function mapValues<T>(dict: ReadonlyMap<Key, T>, change: (item: T) => Value): Dict {
  const result: Dict = new Map();
  for (const [key, item] of dict) result.set(key, change(item));
  return result;
}

function settled(value: Value, eagerly: boolean): Value {
  return settle(
    whole(value, (dict) => eagerly && dict instanceof Unrendered),
    eagerly,
  );
}

/** Makes a result plain data: no tuples or objects, and nothing undefined. `hostvars` and its like stay lazy. */
function settle(value: Value, eagerly: boolean): Value {
  if (Array.isArray(value)) return value.map((item) => settle(item, eagerly));
  if (!isDict(value)) return value;
  if (value === NO_ELSE) return '';
  if (value instanceof Instance) return value.text;
  if (value instanceof LazyDict && !(eagerly && value instanceof Unrendered)) return value;
  return mapValues(defined(value), (item) => settle(item, eagerly));
}

function renderValue(template: Template, scope: Scope, eagerly: boolean): Value {
  if (template instanceof Encrypted) return template.reveal(scope.vault);
  const source = sourceOf(parseInline, template.source, template.origin);
  return run(source, scope, (output) => {
    const lone = output.loneValue;
    if (lone !== undefined && typeof lone !== 'string') return settled(lone, eagerly);
    return builtLiteral(output.text, source.program) ?? withFinalNewlines(output.text, source.program);
  });
}

const TEXT_FILTER = /(?:^|\.)(?:string|tojson|to_(?:nice_)?(?:json|yaml)|to_toml)$/;

/** Playbooks build lists and dicts as text, with `{% for %}` or as `['{{ a }}']`, and expect the value. */
function builtLiteral(text: string, { body, nodes }: Program): Value | undefined {
  if (!/^(?:[[{]|(?:True|False)$)/.test(text)) return undefined;
  const hasTags = body.children.some((node) => node.typename !== 'Output');
  if (!hasTags && (body.children.length === 1 || !/^\[.*\] *$/.test(text))) return undefined;
  const asksForText = nodes.some(
    (node) =>
      node.typename === 'Output' &&
      node.children.some((child) => child.typename === 'Filter' && TEXT_FILTER.test(child.name)),
  );
  const spellsBrackets = nodes.some((node) => node.typename === 'TemplateData' && /^[[{]/.test(String(node.value)));
  return asksForText && !spellsBrackets ? undefined : parseLiteral(text);
}

/** Renders a file as the `template` module does. Its `#jinja2:` header overrides `options`. */
export function renderFile(file: string, scope: Scope, options: FileOptions = {}): string {
  const source = loadSource(file, syntaxWith(options), scope.vault);
  const text = run(source, scope, (output) => withFinalNewlines(output.text, source.program));
  if (source.wasEncrypted) scope.vault?.keepSecret(text);
  return text;
}

export function syntaxWith(options: FileOptions): Syntax {
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value !== '');
  return { ...DEFAULT_SYNTAX, ...Object.fromEntries(given) };
}

/** The value of a bare expression, without `{{ }}`. */
export function evaluate(expression: string, scope: Scope, origin?: Origin): Value {
  const source = sourceOf(parseExpression, expression, origin);
  return run(source, scope, ({ loneValue = '' }) => settled(loneValue, true));
}

/** Whether a `when` holds. Every item of a list must. */
export function holds(condition: Data, scope: Scope, origin?: Origin): boolean {
  if (condition === null || condition === '') return true;
  if (Array.isArray(condition)) return condition.every((each: Data) => holds(each, scope, origin));
  if (typeof condition === 'string') return truthy(evaluate(condition, scope, origin));
  if (condition instanceof Template) return templateHolds(condition, scope, condition.origin ?? origin);
  if (!isDataDict(condition)) return truthy(condition);
  const mend = "Put quotes around a condition that holds ': '.";
  throw new TemplateError('YAML read this condition as a dict', { origin, mend });
}

function templateHolds(condition: Template, scope: Scope, origin: Origin | undefined): boolean {
  const source = sourceOf(parseInline, condition.source.trim(), origin);
  const { children } = source.program.body;
  if (children.length === 1) {
    const value = run(source, scope, (output) => output.loneValue ?? output.text);
    return typeof value === 'string' ? !/^\s*(?:[Ff]alse|[Nn]one|0|)\s*$/.test(value) : truthy(value);
  }
  return truthy(evaluate(spellOut(source, scope), scope, origin));
}
