import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { file } from '../../../src/modules/files/file/file.ts';
import { runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';
import { fails, table } from './table.ts';
import { link, mode } from './tree.ts';

const [uid, gid] = [process.getuid(), process.getgid()];

// biome-ignore format: one case for each line
table(file, [
  ['makes a directory and its parents', {}, { path: '@/a/b', state: 'directory', mode: '0750' }, { 'a/': mode(0o750), 'a/b/': mode(0o750) }, { path: '@/a/b', state: 'directory', mode: '0750', uid, gid }],
  ['takes a final slash', {}, { path: '@/a/', state: 'directory' }, { 'a/': '' }],
  ['clears setgid', { 'a/': mode(0o2755) }, { state: 'directory', mode: 0o755 }, { 'a/': '' }],
  ['follows a link to a directory', { 'd/': '', a: link('d') }, { state: 'directory', mode: '700' }, { 'd/': mode(0o700) }, { path: '@/d' }],
  ['will not turn a file into a directory', { a: '' }, { state: 'directory' }, {}, fails('already exists as a file')],
  ['recurses', { 'a/b/c': 'x', 'a/d': mode(0o755) }, { recurse: true, mode: 'u=rwX,go=' }, { 'a/': mode(0o700), 'a/b/': mode(0o700), 'a/b/c': mode(0o600, 'x'), 'a/d': mode(0o700) }],
  ['recurses through links', { 'a/l': link('../d'), 'd/f': '' }, { recurse: true, mode: 'o-r' }, { 'a/': mode(0o751), 'd/': mode(0o751), 'd/f': mode(0o640) }],
  ['recurses past links', { 'a/l': link('../f'), f: '' }, { recurse: true, follow: false, mode: 'o-r' }, { 'a/': mode(0o751) }],
  ['ends a circle of links', { 'a/l': link('.') }, { recurse: true, mode: '0700' }, { 'a/': mode(0o700) }],
  ['recurses only in directories', { a: '' }, { recurse: true }, {}, fails("requires state to be 'directory'")],
  ['sets the mode of a file', { a: 'xy' }, { mode: 'u+x' }, { a: mode(0o744, 'xy') }, { path: '@/a', state: 'file', mode: '0744', size: 2 }],
  ['takes owners by id', { a: '' }, { owner: uid, group: gid }, {}],
  ['fails for an unknown owner', { a: '' }, { owner: 'no-such-user' }, {}, fails('no-such-user')],
  ['makes no file for state file', {}, { state: 'file' }, {}, fails('file (@/a) is absent, cannot continue', { state: 'absent' })],
  ['removes a tree', { 'a/b/c': '' }, { state: 'absent' }, { 'a/b/c': null }, { path: '@/a', state: 'absent' }],
  ['removes a link, not its target', { 'd/f': '', a: link('d') }, { state: 'absent' }, { a: null }],
  ['removes a link written with a slash', { 'd/f': '', a: link('d') }, { path: '@/a/', state: 'absent' }, { a: null }],
  ['removes a dangling link', { a: link('x') }, { state: 'absent' }, { a: null }],
  ['takes no glob', { a: '' }, { path: '@/*', state: 'absent' }, {}],
  ['touches once', {}, { state: 'touch', mode: '0600', modification_time: 'preserve', access_time: 'preserve' }, { a: mode(0o600) }, { dest: '@/a', state: 'file', size: 0 }],
  ['links', { f: '' }, { state: 'link', src: '@/f' }, { a: link('@/f') }, { dest: '@/a', src: '@/f', state: 'link', mode: '0777' }],
  ['repoints a link to a directory', { 'd/': '', f: '', a: link('d') }, { state: 'link', src: 'f' }, { a: link('f') }],
  ["sets the mode of a link's target", { f: '' }, { state: 'link', src: 'f', mode: '0600' }, { a: link('f'), f: mode(0o600) }],
  ['follows a link that is there', { f: '', a: link('f') }, { mode: '0600' }, { f: mode(0o600) }, { state: 'link' }],
  ['wants a target', {}, { state: 'link', src: 'f' }, {}, fails('src file does not exist')],
  ['dangles by force', {}, { state: 'link', src: 'f', force: true }, { a: link('f') }],
  ['keeps a file from a link', { a: 'x', f: '' }, { state: 'link', src: 'f' }, {}, fails('refusing to convert from file to symlink')],
  ['replaces a file by force', { a: 'x', f: '' }, { state: 'link', src: 'f', force: true }, { a: link('f') }],
  ['replaces an empty directory by force', { 'a/': '', f: '' }, { state: 'link', src: '@/f', force: true }, { 'a/': null, a: link('@/f') }],
  ['keeps a full directory even so', { 'a/x': '', f: '' }, { state: 'link', src: '@/f', force: true }, {}, fails('is not empty')],
  ['makes a hard link', { f: 'x' }, { state: 'hard', src: '@/f' }, { a: 'x' }, { dest: '@/a', src: '@/f', state: 'hard' }],
  ['makes a hard link in a directory', { f: 'x', 'a/': '' }, { state: 'hard', src: '@/f' }, { 'a/': null, 'a/f': 'x' }],
  ['keeps a file from a hard link', { f: 'x', a: 'y' }, { state: 'hard', src: '@/f' }, {}, fails('Cannot link')],
  ['makes a hard link by force', { f: 'x', a: 'y' }, { state: 'hard', src: '@/f', force: true }, { a: 'x' }],
  ['takes src only for links', { f: '' }, { state: 'touch', src: '@/f' }, {}, fails('src option requires')],
  ['refuses a malformed time', { a: '' }, { modification_time: 'noon' }, {}, fails('noon')],
], { common: { path: '@/a' } });

test('file: sets times, and touches each time', async () => {
  const path = `${scratch({ a: 'kept' })}/a`;
  const times = { modification_time: '202001020304.05', access_time: '2.1.2019', access_time_format: '%d.%m.%Y' };
  expect(await runModule(file, { path, ...times })).toMatchObject({ changed: true });
  expect(statSync(path)).toMatchObject({ mtime: new Date(2020, 0, 2, 3, 4, 5), atime: new Date(2019, 0, 2) });
  expect(await runModule(file, { path, ...times })).toMatchObject({ changed: false });
  expect(await runModule(file, { path, state: 'touch' })).toMatchObject({ changed: true, size: 4 });
  expect(statSync(path).mtime.getFullYear()).toBeGreaterThan(2020);
});

test("file: sets chattr's flags", async ({ skip }) => {
  const path = `${scratch({ a: '', trial: '' })}/a`;
  try {
    execFileSync('chattr', ['+d', path.replace(/a$/, 'trial')], { stdio: 'ignore' });
  } catch {
    skip('this file system has no flags');
  }
  const changes = [];
  for (const attributes of ['+d', '+d', 'A', '-d', '-A'])
    changes.push((await runModule(file, { path, attributes })).changed);
  expect(changes).toEqual([true, false, true, false, true]);
});
