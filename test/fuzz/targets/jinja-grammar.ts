import fc from 'fast-check';
import { FILTERS } from '../../../src/template/filters/registry.ts';
import { DICT_METHODS } from '../../../src/template/methods/dict.ts';
import { LIST_METHODS } from '../../../src/template/methods/list.ts';
import { STRING_METHODS } from '../../../src/template/methods/string.ts';
import { TESTS } from '../../../src/template/tests/registry.ts';
import { anyText, joined, oneOf, optional, text } from '../text.ts';

export const VARIABLES = `{s: a b, n: 3, f: 1.5, l: [3, 1, 2], d: {a: 1, b: [x]}, rows: [{a: 1, b: x}, {a: 2}],
  x: [b, A, ''], y: [[a, 1], [b, 2.0]], m: {1: null, '': {a: .nan}}, lazy: {a: '{{ n }}', b: '{{ nope }}'}}`;

const variable = oneOf('s n f l d rows x y m lazy loop');
const filter = fc.constantFrom(...FILTERS.names());
const test = fc.constantFrom(...TESTS.names());
const method = fc.constantFrom(...[STRING_METHODS, LIST_METHODS, DICT_METHODS].flatMap(Object.keys));
const attribute = oneOf('a b 0 index last cycle changed next current year strftime __proto__ constructor');
const keyword = oneOf(`attribute default reverse indent width start step boolean case_sensitive recursive list_merge
  key_name sort_keys multiline ignorecase operator strict version_type base seed fmt count rounds unit a`);
const operator = fc.oneof(oneOf('+ - * / // % ** ~ == != < >= in and or'), fc.constant('not in'));

const number = oneOf(
  '0 1 2 -1 -7 64 300 0.0 0.5 -2.5 1e308 1e999 (1e999-1e999) 0x1f 9007199254740993 -99999999999999999999',
);
const string = fc
  .oneof(
    oneOf(String.raw`a a.b 1 -1 1.2.3 v1.30 10.0.0.1 10.0.0.0/24 ::1 fe80::/64 1G %s %d %5.2f %c %x %(a)s %*d {} {0:>4} {a!r} {:.2f}
      {:c} {:,d} %Y-%m-%d 2024-02-30 ( (a)|b \1 \g<1> (?P<a>.) [ {"a":1} a:[ YQ== http://u@h:1/p?q#f /a/b.c sha1 utf-16-le address net eq >= *.a[0] length(@)`),
    fc.constantFrom('', '2024-01-02 03:04:05', 'a: 1\nb: [2]'),
    anyText,
    filter,
    test,
  )
  .map((each) => JSON.stringify(each));
const atom = fc.oneof(
  variable,
  number,
  string,
  string,
  oneOf('true false none [] {} () [[]] [none] [nope] nope omit varargs now() namespace(a=1) cycler()'),
);

function callOf(operand: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const argument = fc.oneof(
    { weight: 8, arbitrary: operand },
    { weight: 2, arbitrary: text`${keyword}=${operand}` },
    { weight: 1, arbitrary: text`${oneOf('* **')}${operand}` },
  );
  return text`(${fc.oneof(argument, joined(argument, ', ', 3))})`;
}

function expressionOf(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return atom;
  const operand = fc.oneof(atom, expressionOf(depth - 1));
  const call = callOf(operand);
  return fc.oneof(
    { weight: 8, arbitrary: text`(${operand} | ${filter}${optional(call)})` },
    { weight: 2, arbitrary: text`(${operand} is ${test}${optional(call)})` },
    { weight: 3, arbitrary: text`${operand}.${method}${call}` },
    { weight: 3, arbitrary: text`(${operand} ${operator} ${operand})` },
    text`(${oneOf('- + not')} ${operand})`,
    text`(${operand} if ${operand}${optional(text` else ${operand}`)})`,
    text`${operand}.${attribute}${optional(call)}`,
    text`${operand}[${operand}]`,
    text`${operand}[${optional(operand)}:${optional(operand)}:${optional(operand)}]`,
    text`[${joined(operand, ', ')}]`,
    text`{ ${joined(text`${atom}: ${operand}`, ', ')} }`,
    text`${oneOf('range dict namespace cycler joiner now undef m loop caller super')}${call}`,
  );
}

export const expression = fc.oneof(expressionOf(1), expressionOf(2), expressionOf(3));

const subject = fc.oneof(atom, string, text`[${joined(fc.oneof(string, number), ', ', 2)}]`);

/** One filter, test or method on plain values, which gets further into it than a nested expression does. */
export const application = fc.oneof(
  { weight: 3, arbitrary: text`${subject} | ${filter}` },
  { weight: 8, arbitrary: text`${subject} | ${filter}${callOf(subject)}` },
  text`${subject} is ${test}${callOf(subject)}`,
  text`${string}.${method}${callOf(atom)}`,
  text`${oneOf('l d x')}.${method}${callOf(atom)}`,
  text`${subject} ${operator} ${subject}`,
);

function templateOf(depth: number): fc.Arbitrary<string> {
  const value = fc.oneof(atom, expressionOf(1));
  const target = fc.oneof(variable, oneOf('x,y (x,y),m x.a'));
  const simple = fc.oneof(
    fc.constantFrom('a', ' ', '\n', '[', ']', ',', '{# note #}', '{% raw %}{{{% endraw %}'),
    text`{{${optional(oneOf('- +'))} ${value} ${optional(oneOf('-'))}}}`,
    text`{% set ${target} = ${value} %}`,
    text`{%- do ${value} -%}`,
  );
  if (depth === 0) return joined(simple, '', 2);
  const body = templateOf(depth - 1);
  const parameters = joined(text`${variable}${optional(text`=${atom}`)}`, ', ', 2);
  const block = fc.oneof(
    text`{% if ${value} %}${body}${optional(text`{% elif ${value} %}${body}`)}{% else %}${body}{% endif %}`,
    text`{% for ${target} in ${fc.oneof(oneOf('l d rows d.items()'), value)} ${optional(text`if ${value}`)} ${optional(oneOf('recursive'))} %}${body}{% endfor %}`,
    text`{% macro m(${parameters}) %}${body}{% endmacro %}{{ m${callOf(atom)} }}`,
    text`{% call(${parameters}) m${callOf(atom)} %}${body}{% endcall %}`,
    text`{% set ${target} %}${body}{% endset %}`,
    text`{% with ${target} = ${value} %}${body}{% endwith %}`,
    text`{% filter ${filter} %}${body}{% endfilter %}`,
    text`{% block ${variable} %}${body}{% endblock %}`,
  );
  return joined(fc.oneof(simple, block), '', 3);
}

const setting = text`${oneOf('trim_blocks lstrip_blocks newline_sequence block_start_string variable_end_string comment_start_string')}:${fc.oneof(string, oneOf('True false 1'))}`;

export const template = fc.oneof(
  { weight: 8, arbitrary: templateOf(2) },
  text`#jinja2:${joined(setting, ',', 2)}\n${templateOf(1)}`,
  text`{% ${oneOf('include extends import from')} ${atom} ${joined(oneOf('as x import with without context ignore missing ,'), ' ')} %}`,
);
