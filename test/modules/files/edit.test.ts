import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blockinfile } from '../../../src/modules/files/edit/blockinfile.ts';
import { lineinfile } from '../../../src/modules/files/edit/lineinfile.ts';
import { replace } from '../../../src/modules/files/edit/replace.ts';
import { decode, encode } from '../../../src/modules/files/encoding.ts';
import { fails, table } from './table.ts';
import { link, mode, utf8 } from './tree.ts';

const common = { path: '@/a' };
const KEYS = { a: 'k=1\nx\nk=2\ny\n' };
const ODD = `\xff\xfe${utf8('é💀')}\xed\xb2\x80\xc3\r\n`;

// biome-ignore format: one case for each line
table(lineinfile, [
  ['appends', { a: 'x' }, { line: 'y' }, { a: 'x\ny\n' }, { msg: 'line added', backup: '' }],
  ['finds the line', KEYS, { line: 'x', insertbefore: 'BOF' }, {}, { msg: '' }],
  ['ends the last line', { a: 'x' }, { line: 'x' }, { a: 'x\n' }],
  ['meets a CRLF line', { a: 'x\r\ny\r\n' }, { line: 'x' }, { a: 'x\ny\r\n' }],
  ['replaces the last match', KEYS, { regexp: '^k=', line: 'k=3' }, { a: 'k=1\nx\nk=3\ny\n' }, { msg: 'line replaced' }],
  ['replaces the first match', KEYS, { regexp: '^k=\\d$', line: 'k=3', firstmatch: true }, { a: 'k=3\nx\nk=2\ny\n' }],
  ['does not add a line that its pattern misses twice', KEYS, { regexp: '^z', line: 'x' }, {}],
  ['searches for plain text', { a: 'a.b\naxb\n' }, { search_string: 'a.b', line: 'a.b!' }, { a: 'a.b!\naxb\n' }],
  ['inserts after', KEYS, { insertafter: '^k', line: 'n' }, { a: 'k=1\nx\nk=2\nn\ny\n' }],
  ['inserts before the first', KEYS, { insertbefore: '^[xy]', firstmatch: true, line: 'n' }, { a: 'k=1\nn\nx\nk=2\ny\n' }],
  ['inserts at the start', { a: 'x\n' }, { insertbefore: 'BOF', line: 'n' }, { a: 'n\nx\n' }],
  ['inserts after an open last line', { a: 'x' }, { insertafter: 'x', line: 'n' }, { a: 'x\nn\n' }],
  ['appends if the anchor is missing', { a: 'x\n' }, { insertbefore: 'z', line: 'n' }, { a: 'x\nn\n' }],
  ['fills in groups', { a: 'o="a"\n' }, { regexp: '^o="(?P<v>\\w+)"', line: 'o="\\g<v> \\1"', backrefs: true }, { a: 'o="a a"\n' }],
  ['adds nothing with backrefs', KEYS, { regexp: 'z', line: 'n', backrefs: true }, {}],
  ['keeps backslashes without backrefs', { a: '' }, { regexp: '^n', line: 'n\\1$&' }, { a: 'n\\1$&\n' }],
  ['removes matches', KEYS, { state: 'absent', regexp: '^k' }, { a: 'x\ny\n' }, { found: 2, msg: '2 line(s) removed' }],
  ['removes a line', KEYS, { state: 'absent', line: 'x' }, { a: 'k=1\nk=2\ny\n' }],
  ['has nothing to remove', {}, { state: 'absent', line: 'x' }, {}, { msg: 'file not present' }],
  ['creates', {}, { path: '@/d/a', line: 'x', create: true, mode: '0600' }, { 'd/a': mode(0o600, 'x\n') }],
  ['misses the file', {}, { line: 'x' }, {}, fails('Destination @/a does not exist !', { rc: 257 })],
  ['refuses a directory', { 'a/': '' }, { line: 'x' }, {}, fails('is a directory !', { rc: 256 })],
  ['mends the mode', { a: 'x\n' }, { line: 'x', mode: '0600' }, { a: mode(0o600, 'x\n') }, { msg: 'ownership, perms or SE linux context changed' }],
  ["edits a link's target", { 'd/e/l': link('../f'), 'd/f': mode(0o600), e: link('d/e'), a: link('e/l') }, { line: 'x' }, { 'd/f': mode(0o600, 'x\n') }],
  ['keeps bytes that are not UTF-8', { a: ODD }, { line: 'é' }, { a: ODD + utf8('é\n') }],
  ['backs up', { a: 'x\n' }, { line: 'y', backup: true }, { a: 'x\ny\n', 'a~': 'x\n' }],
  ['validates', { a: 'x\n' }, { line: 'y', validate: 'grep z %s' }, {}, fails('failed to validate')],
  ['wants a line', KEYS, { regexp: 'x' }, {}, fails('line is required')],
  ['wants one anchor', KEYS, { line: 'n', insertafter: 'x', insertbefore: 'y' }, {}, fails('mutually exclusive')],
], { common });

// biome-ignore format: one case for each line
table(replace, [
  ['replaces each match', KEYS, { regexp: '^k=(\\d)$', replace: '\\1=k' }, { a: '1=k\nx\n2=k\ny\n' }, { msg: '2 replacements made', rc: 0 }],
  ['turns off swap', { a: '/a / ext4 d\n/s none swap sw\n' }, { regexp: '^([^#\\n].*\\sswap\\s.*)$', replace: '# \\1' }, { a: '/a / ext4 d\n# /s none swap sw\n' }],
  ['removes', KEYS, { regexp: 'k=.\\n' }, { a: 'x\ny\n' }],
  ['works after a match', KEYS, { regexp: 'k', replace: 'K', after: 'x' }, { a: 'k=1\nx\nK=2\ny\n' }],
  ['works before a match', KEYS, { regexp: 'k', replace: 'K', before: 'x' }, { a: 'K=1\nx\nk=2\ny\n' }],
  ['works between matches', { a: 'k<k>k>' }, { regexp: 'k', replace: 'K', after: '<', before: '>' }, { a: 'k<K>k>' }],
  ['says that the section is missing', KEYS, { regexp: 'k', after: 'z' }, {}, { msg: 'Pattern for before/after params did not match the given file: z(?P<subsection>.*)' }],
  ['keeps bytes that are not UTF-8', { a: `${ODD}k` }, { regexp: 'k', replace: 'K' }, { a: `${ODD}K` }],
  ['reads Latin-1', { a: '\xe9' }, { regexp: 'é', replace: 'ü', encoding: 'latin-1' }, { a: '\xfc' }],
  ["edits a link's target", { f: 'k', a: link('f') }, { regexp: 'k', replace: 'K' }, { f: 'K' }],
  ['misses the file', {}, { regexp: 'k' }, {}, fails('Path @/a does not exist !', { rc: 257 })],
], { common });

const block = (lines) => `# BEGIN ANSIBLE MANAGED BLOCK\n${lines}\n# END ANSIBLE MANAGED BLOCK\n`;

// biome-ignore format: one case for each line
table(blockinfile, [
  ['appends', { a: 'x' }, { block: 'b\nc\n' }, { a: `x\n${block('b\nc')}` }, { msg: 'Block inserted' }],
  ['replaces in place', { a: `x\n${block('old')}y\n` }, { block: 'b', insertbefore: 'BOF' }, { a: `x\n${block('b')}y\n` }],
  ['inserts after', KEYS, { block: 'b', insertafter: '^k' }, { a: `k=1\nx\nk=2\n${block('b')}y\n` }],
  ['inserts before', KEYS, { block: 'b', insertbefore: '^x' }, { a: `k=1\n${block('b')}x\nk=2\ny\n` }],
  ['inserts after several lines', KEYS, { block: 'b', insertafter: '(?m)1\\nx' }, { a: `k=1\nx\n${block('b')}k=2\ny\n` }],
  ['takes other markers', { a: '' }, { block: 'b', marker: '<{mark}>', marker_begin: 'on', marker_end: 'off' }, { a: '<on>\nb\n<off>\n' }],
  ['takes one marker for both ends', { a: '' }, { block: 'b', marker: '#' }, { a: '#\nb\n#\n' }],
  ['keeps blank lines around', { a: 'x\ny\n' }, { block: 'b', insertafter: 'x', prepend_newline: true, append_newline: true }, { a: `x\n\n${block('b')}\ny\n` }],
  ['removes', { a: `x\n${block('b')}y` }, { block: 'b', state: 'absent' }, { a: 'x\ny' }, { msg: 'Block removed' }],
  ['removes an empty block', { a: block('b') }, {}, { a: '' }],
  ['creates', {}, { block: 'b', create: true }, { a: block('b') }, { msg: 'File created' }],
  ['misses the file', {}, { block: 'b' }, {}, fails('Path @/a does not exist !', { rc: 257 })],
  ['misses the file to remove from', {}, { state: 'absent' }, {}, fails('does not exist !')],
  ['keeps bytes that are not UTF-8', { a: ODD }, { block: 'b' }, { a: ODD + block('b') }],
], { common });

test('any bytes survive being text', () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.string({ unit: 'binary' }).map((text) => Buffer.from(text)),
  );
  const survives = (pieces) => expect(encode(decode(Buffer.concat(pieces)))).toEqual(Buffer.concat(pieces));
  fc.assert(
    fc.property(fc.array(piece), (pieces) => void survives(pieces)),
    { seed: 1, numRuns: 500 },
  );
});
