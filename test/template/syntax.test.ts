import { expect, test } from 'vitest';
import { TemplateError } from '../../src/template/errors.ts';
import { holds } from '../../src/template/render.ts';
import { faultOf, render, scopeOf } from './scope.ts';

const header = (settings) => `#jinja2:${Object.entries(settings).map(([name, text]) => `${name}_string:'${text}'`)}\n`;
const ERB = header({
  block_start: '<%',
  block_end: '%>',
  variable_start: '<%=',
  variable_end: '%>',
  comment_start: '<%#',
  comment_end: '%>',
});

test.each([
  ['a{{ 1, "b" }}', "a(1, 'b')"],
  ['a{{ 1, }}', 'a(1,)'],
  ['a {#-#} b', 'a b'],
  ['a {#--#} b', 'ab'],
  ['a {#+#}\nb', 'a b'],
  [`${ERB}<% if 1 %><%= 2 %><%# note %>a<% endif %>`, '2a'],
  [
    `${header({ variable_start: '[', variable_end: ']', block_start: '[%', block_end: '%]' })}a[% if 1 %][2][% endif %]`,
    'a2',
  ],
])('%j renders as in Jinja', (source, output) => expect(render(source)).toBe(output));

test.each([
  ['one start for two kinds of tag', header({ block_start: '{{' }), 'their own way'],
  ['a huge delimiter', header({ block_start: 'f'.repeat(100_000) }), 'longer than 100'],
  ['a huge password', "{{ ('x' * 100000) | password_hash }}", 'at most 4096'],
  ['a second dict', "{{ dict({'a': 1}, {'b': 2}) }}", 'at most one dict'],
  ['a negative power of zero', '{{ 0 ** -1 }}', 'negative power'],
])('%s is refused', (_, source, words) => {
  const fault = faultOf(() => render(source));
  expect(fault).toBeInstanceOf(TemplateError);
  expect(fault).toMatchObject({ message: expect.stringContaining(words), origin: { file: 'play.yml', line: 7 } });
});

test('a comma does not make a condition hold', () => {
  expect(() => holds('false, false', scopeOf())).toThrow("found ','");
});

test.each(['d | first', 'd.keys()[0]', 'd.items()[0][0]', '(d | dict2items)[0].key'])(
  '%s gives back a key that is a float',
  (key) => {
    expect(render(`{% set d = {2.5: 'a'} %}{{ [(${key}) + 1, (${key}) is float] }}`)).toEqual([3.5, true]);
  },
);

test.each([
  ['1234 | round(-400)', '0'],
  ['1234.5 | round(-400)', '0.0'],
  ['9007199254740993 | round', '9007199254740993'],
])('%s is %s', (expression, text) => expect(render(`={{ ${expression} }}`)).toBe(`=${text}`));

test('a long name is split from its extension', () => {
  const name = `.${'a'.repeat(1_000_000)}`;
  expect(render(`{{ [('${name}' | splitext)[1], ('a.b/${name}.tar.gz' | splitext)[1]] }}`)).toEqual(['', '.gz']);
});
