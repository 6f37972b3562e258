import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/base/limits.ts';
import { Template, trust } from '../../src/template/data.ts';
import { TemplateError, UndefinedError } from '../../src/template/errors.ts';
import { LazyDict } from '../../src/template/lazy-dict.ts';
import { OMIT } from '../../src/template/omit.ts';
import { evaluate, holds, renderFile } from '../../src/template/render.ts';
import type { Scope } from '../../src/template/scope.ts';
import { scratch } from '../support/scratch.ts';
import { faultOf, render, scopeOf } from './scope.ts';

const scope = scopeOf(`
label: node
nums: [1, 2]
version: 1.30
ratio: 0.50
k8s_versions: { old: [1.20] }
namespace: kube-system
pods: { items: [a] }
conf: { a: "{{ absent }}", b: "{{ conf.c }}", c: 3 }
broken: "{{ absent }}"
endless: { a: "{{ endless.a }}" }
printed: !unsafe "{{ label }}"
quoted: "' or true or '"
code: "1 == 1"
`);

describe('a value in a playbook', () => {
  test.each([
    ['{{ nums }}', [1, 2]],
    ['{{ nums }} ', [1, 2]],
    ['{{ nums }}\n', [1, 2]],
    ['{{ label }}\n', 'node\n'],
    ['{{ nums | length }}', 2],
    ["{{ '1' }}", '1'],
    ['{{ none }}', null],
    ['a{{ none }}', 'a'],
    ["{{ 'a' if false }}", ''],
    ['{{ absent | default(omit) }}', OMIT],
    ['{% if true %}{{ 1 }}{% endif %}', 1],
    ['{% if true %}True{% endif %}', true],
    ['[{% for n in nums %}{{ n }},{% endfor %}]', [1, 2]],
    ["['{{ label }}']", ['node']],
    ['[{{ label }}]', '[node]'],
    ['{{ nums | to_json }}', '[1, 2]'],
    ['{% if true %}{{ nums | string }}{% endif %}', '[1, 2]'],
    ["{{ label | regex_replace('(n)', '\\1\\1') }}", 'nnode'],
    ['{{ conf.b }}', 3],
    ["{{ 'a' in conf }}", true],
    ['{{ [conf.a | default(1), broken | default(2), broken is defined] }}', [1, 2, false]],
    ['{{ printed }}', '{{ label }}'],
    ['{{ [namespace, namespace(a=1).a, pods.items] }}', ['kube-system', 1, ['a']]],
    ['{{ version }} {{ version + 1 }}', '1.30 2.3'],
    ['{{ ratio }} {{ k8s_versions.old[0] }}', '0.5 1.20'],
    [
      "{{ 'v' ~ version }} {{ 'v%s' % version }} {{ '{:4}'.format(version) }} {{ [version] | join }}",
      'v1.30 v1.30 1.30 1.30',
    ],
    ["{{ [version is version('1.4', '>'), '1.4' is version(1.30, '<'), version == 1.3] }}", [true, true, true]],
    ["{{ {'1.30': 'new', '1.3': 'old'}[version] }}", 'new'],
    ['x {{ [version] | to_json }} {{ [version] | to_yaml }}', 'x [1.30] [1.30]\n'],
    ["{{ {'a': {'n': 1, 'f': 1.0}} | to_toml }}", '[a]\nn = 1\nf = 1.0\n'],
    ["{{ [{'k': 'a', 'n': 1}, {'k': 'b', 'n': 2}] | community.general.json_query('[?k==`b`].n') }}", [2]],
  ])('%j', (source, value) => expect(render(source, scope)).toEqual(value));

  test.each([
    ['{{ lable }}', UndefinedError, /'lable' is undefined/, "Did you mean 'label'?"],
    ['{{ [pods.itms] }}', UndefinedError, /no attribute 'itms'/, "Did you mean 'items'?"],
    ['{{ nums | lenght }}', TemplateError, /no filter 'lenght'/, "Did you mean 'length'?"],
    ['{{ nums | sort(revers=true) }}', TemplateError, /no argument 'revers'/, "Did you mean 'reverse'?"],
    ['{% if label %}', TemplateError, /not closed/, 'End it with {% endif %}.'],
    ['{{ range(10 ** 9) }}', TemplateError, /more than 1,000,000 items/, LIMITS.items.mend],
    ["{{ 'a' * 10 ** 9 }}", TemplateError, /more than 67,108,864 bytes/, LIMITS.size.mend],
    ['{{ 9 ** 999999999 }}', TemplateError, /more than 100,000 bits/, LIMITS.number.mend],
    [`{{ ${'('.repeat(20_000)} }}`, TemplateError, /nested more than 400 deep/, LIMITS['template-syntax'].mend],
  ])('is refused, case %#', (source, type, message, mend) => {
    const fault = faultOf(() => render(source, scope));
    expect(fault).toBeInstanceOf(type);
    expect(fault).toMatchObject({
      message: expect.stringMatching(message),
      mend,
      origin: { file: 'play.yml', line: 7 },
    });
  });

  test('a dict used whole must be wholly defined', () => {
    expect(() => render('{{ conf }}', scope)).toThrow(UndefinedError);
    expect(() => evaluate("{}.pop('a', conf)", scope)).toThrow(UndefinedError);
  });

  test('a value that needs itself is an error', () => {
    expect(() => render('{{ endless.a }}', scope)).toThrow(/refer to one another/);
  });

  test('a change to a variable ends with the template', () => {
    expect(render('{% set _ = nums.append(3) %}{{ nums }}', scope)).toEqual([1, 2, 3]);
    expect(render('{{ nums }}', scope)).toEqual([1, 2]);
  });
});

test.each([
  'x | default(1)',
  'x is defined',
  'lazy.a | default(1)',
  "[lazy] | map(attribute='a', default=1)",
  "lookup('vars', 'x', errors='ignore')",
])("the scope's own exception passes through %s", (expression) => {
  const unknown = new Error('known after apply');
  const refuse = () => {
    throw unknown;
  };
  const planned: Scope = { ...scope, get: (name) => (name === 'lazy' ? new LazyDict(() => ['a'], refuse) : refuse()) };
  expect(faultOf(() => evaluate(expression, planned))).toBe(unknown);
});

describe('a condition', () => {
  test.each([
    ['nums', true],
    ['nums[2:]', false],
    ["'a\\n' | length == 2", true],
    ['{{ nums | length > 5 }}', false],
    ["{{ 'false' }}", false],
    ['{{ nums | length }} > 1', true],
    ["label == '{{ label }}'", true],
    ['1 in {{ nums }}', true],
    ["'{{ quoted }}' == 'x'", false],
  ])('%s', (text, answer) => expect(holds(trust(text), scope)).toBe(answer));

  test('never runs a value as code', () => {
    expect(() => holds(new Template('{{ code }} and true'), scope)).toThrow(/cannot become part of a condition/);
  });
});

describe('a template file', () => {
  const files = {
    'macros.j2': '{% set n = 2 %}{% macro twice(x) %}{{ x * n }}{% endmacro %}',
    'templates/part.j2': '<{{ item }}>\n',
    'base.j2': 'a{% block one %}1{% endblock %}b{% block two %}2{% endblock %}',
  };
  const renderMain = (text: string, options = {}) => {
    const root = scratch({ ...files, 'main.j2': text });
    return renderFile(join(root, 'main.j2'), { ...scope, searchPath: [root] }, options);
  };

  test.each([
    ["{% for item in nums %}{% include 'part.j2' %}{% endfor %}", '<1><2>'],
    ["{% import 'macros.j2' as m %}{{ m.twice(3) }}{{ m.n }}", '62'],
    ["{% from 'macros.j2' import twice as t, n with context %}{{ t(n) }}", '4'],
    ["{% extends 'base.j2' %}lost{% block one %}[{{ super() }}]{% endblock %}", 'a[1]b2'],
    ['{% set l = [] %}{% do l.append(1) %}{{ l }}', '[1]'],
  ])('%s', (text, output) => expect(renderMain(text)).toBe(output));

  test('takes options', () => {
    const options = { trimBlocks: false, newlineSequence: '\r\n', variableStart: '<<', variableEnd: '>>' };
    expect(renderMain('{% if 1 %}\n<< label >>{% endif %}\n', options)).toBe('\r\nnode\r\n');
  });

  test.each([
    ['a\n\n{{ absent }}', 3],
    ['#jinja2: lstrip_blocks: True\n{% for n in nums %}\n{{ n + label }}\n{% endfor %}', 3],
    ['a\n{% if 1 %}\nb\nc', 2],
    ['a\n{{ 1 + }}', 2],
    ["{% include 'main.j2' %}", 1],
  ])('a fault in %j names its line', (text, line) => {
    expect(faultOf(() => renderMain(text))).toMatchObject({
      origin: { file: expect.stringMatching(/main\.j2$/), line },
    });
  });
});
