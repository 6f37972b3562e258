import { expect, test } from 'vitest';
import { command } from '../../../src/modules/commands/command.ts';
import { shell } from '../../../src/modules/commands/shell.ts';
import { localHost, runModule } from '../../support/module.ts';
import { fails, table } from '../files/table.ts';
import { link, mode } from '../files/tree.ts';

const prints = (stdout, fields = {}) => ({ changed: true, rc: 0, stdout, ...fields });

// biome-ignore format: one case for each line
table(command, [
  ['splits words', {}, { cmd: `printf '%s\\n' "a b" c\\ d ''` }, {}, prints('a b\nc d', { stdout_lines: ['a b', 'c d'], cmd: ['printf', '%s\\n', 'a b', 'c d', ''], stderr_lines: [], msg: '' })],
  ['has no shell', {}, { cmd: 'echo * $(id) > a; b | c' }, {}, prints('* $(id) > a; b | c')],
  ['takes a list', {}, { argv: ['echo', 'a  b', 1] }, {}, prints('a  b 1')],
  ['expands only variables that are set', {}, { cmd: 'echo $HOME ~/x $NOT_SET $1' }, {}, prints(`${process.env.HOME} ${process.env.HOME}/x $NOT_SET $1`)],
  ['may expand nothing', {}, { cmd: 'echo $HOME', expand_argument_vars: false }, {}, prints('$HOME')],
  ['changes directory', { 'd/run': mode(0o755, '#!/bin/sh\npwd') }, { cmd: './run', chdir: '@/d' }, {}, prints('@/d')],
  ['misses the directory', {}, { cmd: 'touch @/a', chdir: '@/d' }, {}, fails('Unable to change directory before execution')],
  ['feeds stdin', {}, { cmd: 'cat', stdin: 'x', strip_empty_ends: false }, {}, prints('x\n', { stdout_lines: ['x'] })],
  ['feeds stdin as it is', {}, { cmd: 'wc -c', stdin: 'x', stdin_add_newline: false }, {}, prints('1')],
  ['fails with the exit code', {}, { cmd: 'sh -c "echo no >&2; exit 3"' }, {}, fails('non-zero return code', { changed: true, rc: 3, stderr: 'no' })],
  ['misses the program', {}, { cmd: 'no-such-program x' }, {}, fails('No such file or directory', { rc: 2, stdout: '' })],
  ['misses the program at a path', {}, { cmd: '@/x' }, {}, fails('No such file or directory', { rc: 2 })],
  ['runs no shell built-in', {}, { cmd: 'cd /' }, {}, fails('No such file or directory', { rc: 2 })],
  ['runs no plain file', { x: '' }, { cmd: '@/x' }, {}, fails('Permission denied', { rc: 13 })],
  ['skips for creates', { a: '' }, { cmd: 'false', creates: '@/a' }, {}, { rc: 0, stdout: 'skipped, since @/a exists', msg: "Did not run command since '@/a' exists" }],
  ['skips for a glob', { 'd/a b.c': '' }, { cmd: 'false', chdir: '@/d', creates: 'a *.[a-c]' }, {}, { rc: 0 }],
  ['takes chdir as no glob', { 'd[1]/a': '' }, { cmd: 'false', chdir: '@/d[1]', creates: 'a*' }, {}, { rc: 0 }],
  ['skips for a dangling link', { a: link('x') }, { cmd: 'false', creates: '@/a' }, {}, { rc: 0 }],
  ['runs for creates', {}, { cmd: 'touch @/a', creates: '@/a*' }, { a: '' }],
  ['skips for removes', {}, { cmd: 'false', removes: '@/a' }, {}, { stdout: 'skipped, since @/a does not exist' }],
  ['runs for removes', { a: '' }, { cmd: 'rm @/a', removes: '@/a' }, { a: null }],
  ['refuses an open quote', {}, { cmd: 'echo "a' }, {}, { failed: true }],
], { idempotent: false });

// biome-ignore format: one case for each line
table(shell, [
  ['runs a script', {}, { cmd: 'echo a | tr a b >f\ncat f', chdir: '@' }, { f: 'b\n' }, prints('b', { cmd: 'echo a | tr a b >f\ncat f' })],
  ['takes another shell', {}, { cmd: '[[ a ]] && echo {1..2}', executable: '/bin/bash' }, {}, prints('1 2')],
  ['gives it no input', {}, { cmd: 'cat; echo end' }, {}, prints('end')],
  ['splits lines as Python does', {}, { cmd: "printf 'a\\r\\n\\nb\\rc\\n\\n'" }, {}, prints('a\r\n\nb\rc', { stdout_lines: ['a', '', 'b', 'c'] })],
  ['misses a program', {}, { cmd: 'no-such-program' }, {}, fails('non-zero return code', { changed: true, rc: 127 })],
], { idempotent: false });

test("a command gets the task's environment, and is timed", async () => {
  const host = localHost({ environment: { WORD: `a 'b' $(c)` } });
  expect(await runModule(command, { cmd: 'printf %s $WORD' }, { host })).toMatchObject({
    stdout: `a 'b' $(c)`,
    start: expect.stringMatching(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{6}$/),
    delta: expect.stringMatching(/^0:00:\d\d\.\d{6}$/),
  });
});
