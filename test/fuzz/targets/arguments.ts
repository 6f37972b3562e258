import assert from 'node:assert/strict';
import fc from 'fast-check';
import { quote, splitWords } from '../../../src/base/shell-words.ts';
import { parseKeyValues } from '../../../src/playbook/key-value.ts';
import { splitSettings } from '../../../src/template/lookups/lookup.ts';
import { parseSshArgs } from '../../../src/transport/ssh/ssh-args.ts';
import { property, type Target, unlessRefused } from '../target.ts';
import { anyText, joined, mutated, oneOf, optional, text } from '../text.ts';

const key = oneOf('path mode chdir a.b x-y');
const jinja = fc.constantFrom('{{ a }}', `{{ a | d("x y") }}`, "{% if a == 'b' %}", "{# it's #}");
const value = fc.oneof(oneOf(String.raw`a /b 0644 \n \x41 \u00e9 \" \\ \ a=b`), jinja);
const word = fc.oneof(value, text`"${joined(value, ' ')}"`, text`'${joined(value, ' ')}'`);
const line = mutated(
  joined(text`${optional(text`${key}=`)}${word}${fc.constantFrom('', ' ', '\n', ' \\\n')}`, ' ', 6),
  String.raw`{% %} {# #} \x \u a= "" ''`,
);

const sshOption = text`${oneOf('Port User ProxyCommand ProxyJump IdentityFile ControlPath CheckHostIP Host Match Include')}${fc.constantFrom('=', ' ', ' = ')}${joined(oneOf('no 22 a@b:2 "x" %h:%p ~/k #'), ' ')}`;
const sshWord = fc.oneof(
  oneOf('-4 -6 -A -Cq -tt -vvv -p22 -l -i -J -F -o --'),
  sshOption.map((option) => `-o ${quote(option)}`),
);

const inDoubleQuotes = (each: string) => `"${each.replace(/["\\]/g, '\\$&')}"`;

export const moduleArguments: Target = {
  'key=value is read or refused': property(line, (source) => {
    unlessRefused(() => parseKeyValues(source, () => true));
    splitSettings(source);
  }),
  'a command keeps its text': property(line, (source) => {
    const { pairs, rest } = parseKeyValues(source, () => false);
    assert.equal(pairs.size, 0);
    if (!/(?:^|\s)\\(?:\s|$)/.test(source)) assert.equal(rest, source.trimStart());
  }),
  'quoted values come back': property(
    fc.uniqueArray(
      fc.tuple(
        key,
        anyText.filter((each) => !/\{[{%#]/.test(each)),
      ),
      { selector: ([name]) => name },
    ),
    (pairs) => {
      const source = pairs.map(([name, each]) => `${name}=${inDoubleQuotes(each)}`).join(' ');
      assert.deepEqual(
        parseKeyValues(source, () => true),
        { pairs: new Map(pairs), rest: '' },
      );
    },
  ),
  'quoted words come back': property(fc.array(anyText), (words) => {
    assert.deepEqual(splitWords(words.map(quote).join(' ')), words);
    assert.deepEqual(splitWords(words.map(inDoubleQuotes).join('\n')), words);
  }),
  'words are split or refused': property(line, (source) => {
    const words = unlessRefused(() => splitWords(source));
    if (words) assert.deepEqual(splitWords(words.map(quote).join(' ')), words);
  }),
  'ssh arguments are read or refused': property(mutated(joined(sshWord, ' '), '-o -C v Port='), (source) => {
    for (const { name, words } of unlessRefused(() => parseSshArgs(splitWords(source))) ?? []) {
      assert.match(name, /^\w+$/);
      assert.ok(words.length > 0 && words.every((each) => typeof each === 'string'), 'An option has no value');
    }
  }),
};
