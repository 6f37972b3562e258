import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { checkTemplate } from '../../../src/template/check.ts';
import { Template } from '../../../src/template/data.ts';
import { repr } from '../../../src/template/python/str.ts';
import { evaluate, resolve } from '../../../src/template/render.ts';
import { sourceOf } from '../../../src/template/runtime/run.ts';
import { parseInline } from '../../../src/template/syntax/parse.ts';
import { Float, type Value } from '../../../src/template/value.ts';
import { scopeOf } from '../../template/scope.ts';
import { property, type Target, unlessRefused } from '../target.ts';
import { anyText, mutated, oneOf, text } from '../text.ts';
import { application, expression, template, VARIABLES } from './jinja-grammar.ts';

const ORIGIN = { file: 'play.yml', line: 1 };
const TOKENS = '{% %} {# #} -%} {{- if else not in is for endfor endif raw endraw ** // .a [0] () |list +1 ~s 1. e9';
const fixture = (name: string) => readFileSync(`test/template/fixtures/${name}`, 'utf8');

const recorded = ['common.jsonl', 'corners.jsonl']
  .flatMap((name) => fixture(name).trim().split('\n'))
  .map((line) => JSON.parse(line))
  .map((each) => each.template ?? `{{ ${each.expression} }}`);

/** Lookups, other templates and the filters that search the disk are parsed, and not run. */
function reachesOutside(source: string): boolean {
  const { nodes } = sourceOf(parseInline, source, ORIGIN).program;
  const isLookup = (node) => node.typename === 'Symbol' && /^(?:lookup|query|q)$/.test(node.value);
  return /fileglob|realpath/.test(source) || nodes.some((node) => 'template' in node || isLookup(node));
}

/** JavaScript's undefined, NaN and fractions are not among Python's values. */
function checkValue(value: Value): void {
  if (Array.isArray(value) || value instanceof Map) for (const item of value.values()) checkValue(item);
  else if (typeof value === 'number') assert.ok(Number.isInteger(value), `Not an int: ${value}`);
  else
    assert.ok(value === null || value instanceof Float || /^(string|boolean|bigint)$/.test(typeof value), 'No value');
}

const rendersWith = (variables: string) => (source: string) => {
  const subject = new Template(source, ORIGIN);
  for (const fault of checkTemplate(subject)) assert.ok(fault.origin?.line, `No line: ${fault.message}`);
  if (unlessRefused(() => reachesOutside(source), { located: true }) !== false) return;
  checkValue(unlessRefused(() => resolve(subject, scopeOf(variables)), { located: true }) ?? null);
};

const { data } = fc.letrec<{ data: Value }>((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(anyText, fc.integer(), fc.boolean(), fc.constant(null)),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((each) => new Float(each)),
    fc.array(tie('data'), { maxLength: 3 }),
    fc.array(fc.tuple(anyText, tie('data')), { maxLength: 3 }).map((pairs) => new Map(pairs)),
  ),
}));

export const templates: Target = {
  'a builtin gives a value or refuses': property(text`{{ ${application} }}`, rendersWith(VARIABLES)),
  'an expression gives a value or is refused': property(text`{{ ${expression} }}`, rendersWith(VARIABLES)),
  'a template renders or is refused': property(mutated(template, TOKENS), rendersWith(VARIABLES)),
  'so does a slip in a recorded one': property(
    mutated(fc.constantFrom(...recorded), TOKENS),
    rendersWith(fixture('vars.yml')),
  ),
  'a value that is written out reads back': property(
    fc.tuple(data, fc.oneof(fc.constant(''), oneOf('|to_json|from_json |to_yaml|from_yaml'))),
    ([value, filters]) => {
      const written = repr([value]);
      const back = evaluate(written + filters, scopeOf());
      assert.ok(evaluate(`${repr(back)} == ${written}`, scopeOf()), `It differs after '${filters}'`);
    },
  ),
  'a raw block keeps its text': property(
    mutated(template, TOKENS).filter((each) => !/endraw|\r/.test(each)),
    (source) => assert.equal(resolve(new Template(`<{% raw %}${source}{% endraw %}>`), scopeOf()), `<${source}>`),
  ),
};
