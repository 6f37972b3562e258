import { copy } from '../../../src/modules/files/copy/copy.ts';
import { fails, table } from './table.ts';
import { link, mode, utf8 } from './tree.ts';

const X_SHA1 = '11f6ad8ec52a2984abaafd7c3b516503785c2072';
const BIG = '\0\xff'.repeat(150_000);
const TREE = { 's/f': mode(0o700, '1'), 's/sub/g': '2', 's/empty/': '' };

// biome-ignore format: one case for each line
table(copy, [
  ['writes content', {}, { content: 'x' }, { a: 'x' }, { dest: '@/a', checksum: X_SHA1, md5sum: '9dd4e461268c8034f5c8564e155c67a6', mode: '0644', size: 1, state: 'file' }],
  ['tells of a file that is right', { a: 'x' }, { content: 'x' }, {}, { dest: '@/a', path: '@/a', checksum: X_SHA1, size: 1 }],
  ['writes empty content', {}, { content: '' }, { a: '' }],
  ['writes a number', {}, { content: 12 }, { a: '12' }],
  ['writes UTF-8', {}, { content: 'é😀' }, { a: utf8('é😀') }],
  ['writes a dictionary as JSON', {}, { content: { b: [1, true], a: null } }, { a: '{"b": [1, true], "a": null}' }],
  ['keeps the mode of what it replaces', { a: mode(0o600, 'y') }, { content: 'x' }, { a: mode(0o600, 'x') }],
  ['mends only the mode', { a: 'x' }, { content: 'x', mode: 'g+w' }, { a: mode(0o664, 'x') }, { mode: '0664' }],
  ['leaves a file without force', { a: 'y' }, { content: 'x', force: false, mode: '0600' }, {}],
  ['backs up', { a: mode(0o600, 'y') }, { content: 'x', backup: true }, { a: mode(0o600, 'x'), 'a~': mode(0o600, 'y') }],
  ['validates', {}, { content: 'x', validate: 'grep -q x %s' }, { a: 'x' }],
  ['keeps the old file if the new is invalid', { a: 'y' }, { content: 'x', validate: 'grep -q z %s' }, {}, fails('failed to validate')],
  ['wants %s to validate', {}, { content: 'x', validate: 'true' }, {}, fails('must contain %s')],
  ['checks a checksum', {}, { content: 'y', checksum: X_SHA1 }, {}, { failed: true }],
  ['replaces a link', { f: 'x', a: link('f') }, { content: 'x' }, { a: 'x' }],
  ['follows a link', { f: 'y', a: link('f') }, { content: 'x', follow: true }, { f: 'x' }],
  ['makes no parent', {}, { content: 'x', dest: '@/d/a' }, {}, fails('Destination directory @/d does not exist')],
  ['puts no content in a directory', { 'a/': '' }, { content: 'x' }, {}, fails('can not use content with a dir as dest')],
  ['wants a source', {}, {}, {}, fails('src (or content) is required')],
  ['wants just one source', { f: '' }, { src: 'f', content: 'x' }, {}, fails('mutually exclusive')],
  ['finds a file under files/', { 'files/f': mode(0o755, 'x') }, { src: 'f' }, { a: 'x' }],
  ['streams a big file', { f: BIG }, { src: 'f' }, { a: BIG }],
  ['preserves a mode', { f: mode(0o750, 'x') }, { src: 'f', mode: 'preserve' }, { a: mode(0o750, 'x') }],
  ['does not pass on ciphertext', { f: '$ANSIBLE_VAULT;1.1' }, { src: 'f' }, {}, fails('vault')],
  ['may pass on ciphertext', { f: '$ANSIBLE_VAULT;1.1' }, { src: 'f', decrypt: false }, { a: '$ANSIBLE_VAULT;1.1' }],
  ['names a missing file', {}, { src: 'nothing' }, {}, fails("'nothing'")],
  ['copies into a directory', { f: 'x', 'a/b': '' }, { src: 'f' }, { 'a/f': 'x' }, { dest: '@/a/f' }],
  ['copies into a link to a directory', { f: 'x', 'd/b': '', a: link('d') }, { src: 'f' }, { 'd/f': 'x' }],
  ['makes a directory that ends in a slash', { f: 'x' }, { src: 'f', dest: '@/a/b/', directory_mode: '0700' }, { 'a/': mode(0o700), 'a/b/': mode(0o700), 'a/b/f': 'x' }],
  ['copies a directory', TREE, { src: 's' }, { 'a/s/f': '1', 'a/s/sub/g': '2', 'a/s/empty/': '' }, { dest: '@/a/', src: '@/s' }],
  ['copies what is in a directory', { ...TREE, 'a/f': 'old', 'a/own': '' }, { src: 's/' }, { 'a/f': '1', 'a/sub/g': '2', 'a/empty/': '' }],
  ['gives a tree its modes', TREE, { src: 's/', mode: '0600', directory_mode: '0700' }, { 'a/': mode(0o700), 'a/f': mode(0o600, '1'), 'a/sub/': mode(0o700), 'a/sub/g': mode(0o600, '2'), 'a/empty/': mode(0o700) }],
  ['meets directories that are there', { ...TREE, 'a/sub/g': '2', 'a/empty/': '' }, { src: 's/', directory_mode: '0700' }, { 'a/f': '1', 'a/sub/': mode(0o700), 'a/empty/': mode(0o700) }],
  ["preserves a tree's modes", TREE, { src: 's/', mode: 'preserve' }, { 'a/f': mode(0o700, '1'), 'a/sub/g': '2', 'a/empty/': '' }],
  ['follows links in a tree', { 's/f': '1', 's/l': link('f') }, { src: 's/' }, { 'a/f': '1', 'a/l': '1' }],
  ['keeps links in a tree', { 's/f': '1', 's/l': link('f') }, { src: 's/', local_follow: false }, { 'a/f': '1', 'a/l': link('f') }],
  ['keeps a circle of links', { 's/f': '1', 's/l': link('.') }, { src: 's/' }, { 'a/f': '1', 'a/l': link('.') }],
], { common: { dest: '@/a' } });

// biome-ignore format: one case for each line
table(copy, [
  ['copies on the host', { f: mode(0o750, 'x') }, { src: '@/f' }, { a: 'x' }, { src: '@/f', dest: '@/a', checksum: X_SHA1 }],
  ['keeps the mode on the host', { f: mode(0o750, 'x'), a: mode(0o600) }, { src: '@/f' }, { a: mode(0o600, 'x') }],
  ['preserves a mode on the host', { f: mode(0o750, 'x') }, { src: '@/f', mode: 'preserve' }, { a: mode(0o750, 'x') }],
  ['copies into a new directory on the host', { f: 'x' }, { src: '@/f', dest: '@/a/' }, { 'a/f': 'x' }],
  ['misses a source on the host', {}, { src: '@/f' }, {}, fails('Source @/f not found')],
  ['copies a directory on the host', { ...TREE, 's/l': link('f') }, { src: '@/s' }, { 'a/s/f': mode(0o700, '1'), 'a/s/sub/g': '2', 'a/s/empty/': '', 'a/s/l': link('f') }],
  ['merges a directory on the host', { ...TREE, 'a/sub/g': 'old', 'a/own': '' }, { src: '@/s/' }, { 'a/f': mode(0o700, '1'), 'a/sub/g': '2', 'a/empty/': '' }],
  ["gives a mode to a host's directory", { 's/f': '1' }, { src: '@/s/', mode: '0750' }, { 'a/': mode(0o750), 'a/f': '1' }],
], { common: { dest: '@/a', remote_src: true } });
