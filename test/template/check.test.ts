import { expect, test } from 'vitest';
import { checkExpression, checkTemplate } from '../../src/template/check.ts';
import { Template } from '../../src/template/data.ts';

const origin = { file: 'play.yml', line: 3 };

test.each([
  ["{{ absent | default(lookup('env', 'A')) | ansible.utils.ipaddr }}", []],
  ['{{ a | defualt(1) }}{% if a is defind %}{% endif %}', ["Did you mean 'default'?", "Did you mean 'defined'?"]],
  ["{{ lookup('fiel', 'a') }}", ["Did you mean 'file'?"]],
  ["{{ a | map('uper') }}{{ a | selectattr('b', 'serch', 'c') }}", ["Did you mean 'upper'?", "Did you mean 'search'?"]],
  ['{{ a', ['End it with }}.']],
])('%s', (source, mends) => {
  expect(checkTemplate(new Template(source, origin))).toMatchObject(mends.map((mend) => ({ mend, origin })));
});

test('an expression is checked without being run', () => {
  expect(checkExpression('1 / 0', origin)).toEqual([]);
  expect(checkExpression('a = 1', origin)).toMatchObject([{ message: expect.stringContaining("'='"), origin }]);
});
