import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { unarchive } from '../../../src/modules/content/unarchive.ts';
import { httpServer } from '../../support/http-server.ts';
import { localHost, runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';
import { editUnseen, isInstalled, read, tarOf, tree } from './support.ts';

const ARCHIVE = gzipSync(tarOf({ 'top/bin/tool': 'tool', 'top/notes.md': 'notes' }));
const ALL = ['top', 'top/bin', 'top/bin/tool', 'top/notes.md'];

function setUp(args, bytes = ARCHIVE, environment = {}) {
  const [dest, src] = [scratch(), `${scratch({ archive: bytes })}/archive`];
  const host = localHost({ environment: { no_proxy: '*', ...environment } });
  return {
    dest,
    run: (more = {}) => runModule(unarchive, { src, dest, ...args, ...more }, { host, searchPath: [dest] }),
  };
}

describe.each([false, true])('with remote_src %s', (remote_src) => {
  test.each([
    [{}, ALL],
    [{ extra_opts: ['--strip-components', '1'] }, ['bin', 'bin/tool', 'notes.md']],
    [{ exclude: ['*.md'] }, ['top', 'top/bin', 'top/bin/tool']],
    [{ include: ['top/notes.md'], extra_opts: ['--strip-components=1'] }, ['notes.md']],
    [{ extra_opts: ['--transform', 's/top/new/'], mode: 'go-rx' }, ALL.map((path) => path.replace('top', 'new'))],
  ])('%j changes once', async (args, paths) => {
    const { dest, run } = setUp({ remote_src, ...args });
    expect([await run(), await run()]).toMatchObject([{ changed: true }, { changed: false, failed: false }]);
    expect(tree(dest)).toEqual(paths);
  });

  test('puts back an edited file, unless it is to keep newer ones', async () => {
    const { dest, run } = setUp({ remote_src, mode: '0750' });
    expect((await run({ list_files: true })).files).toEqual(['top/bin/tool', 'top/notes.md']);
    writeFileSync(`${dest}/top/bin/tool`, 'loot');
    expect([(await run({ keep_newer: true })).changed, (await run()).changed]).toEqual([false, true]);
    expect([read(dest, 'top/bin/tool'), statSync(`${dest}/top/bin/tool`).mode & 0o777]).toEqual(['tool', 0o750]);
  });

  test.runIf(isInstalled('zip') && isInstalled('unzip'))('unpacks a zip file', async () => {
    const bytes = execFileSync('zip', ['-qr', '-', '.'], { cwd: scratch({ 'a/b': 'b', c: 'c' }) });
    const { dest, run } = setUp({ remote_src, exclude: ['c'] }, bytes);
    expect([await run(), await run()]).toMatchObject([{ changed: true }, { changed: false, failed: false }]);
    expect(tree(dest)).toEqual(['a', 'a/b']);
  });

  test('leaves nothing of an archive that is cut short', async () => {
    const { dest, run } = setUp({ remote_src }, ARCHIVE.subarray(0, -20));
    expect([(await run()).failed, tree(dest)]).toEqual([true, []]);
  });
});

describe('an archive on the host that was unpacked before', () => {
  const LINKED = gzipSync(
    tarOf({
      'top/': { type: 'Directory' },
      'top/bin/tool': { text: 'tool', mode: 0o4751 },
      'top/link': { type: 'SymbolicLink', linkpath: 'bin/tool' },
      'top/twin': { type: 'Link', linkpath: 'top/bin/tool', mode: 0o4751 },
      'top/last': 'last',
    }),
  );
  const args = { remote_src: true, extra_opts: ['--strip-components=1'] };
  const relink = (path) => [rmSync(path), symlinkSync('last', path)];

  test('is compared without a temporary folder', async () => {
    const { run } = setUp(args, LINKED, { TMPDIR: `${scratch()}/absent` });
    expect([await run(), await run()]).toMatchObject([{ changed: true }, { changed: false, failed: false }]);
  });

  test.each([
    ['other bytes of the same size and time', (dest) => editUnseen(`${dest}/last`, 'lost'), true],
    ['a lost file', (dest) => rmSync(`${dest}/last`), true],
    ['another target', (dest) => relink(`${dest}/link`), true],
    ['a lost setuid bit', (dest) => chmodSync(`${dest}/bin/tool`, 0o751), true],
    ['another time', (dest) => writeFileSync(`${dest}/last`, 'last'), false],
    ["a directory's mode", (dest) => chmodSync(`${dest}/bin`, 0o700), false],
  ])('and now has %s', async (_, edit, changed) => {
    const { dest, run } = setUp(args, LINKED);
    await run();
    edit(dest);
    expect([await run(), await run()]).toMatchObject([{ changed }, { changed: false, failed: false }]);
    expect([read(dest, 'last'), read(dest, 'link'), statSync(`${dest}/twin`).mode & 0o7777]).toEqual([
      'last',
      'tool',
      0o4751,
    ]);
  });
});

test('downloads a URL', async () => {
  const { url } = await httpServer({ '/latest': ARCHIVE });
  const { dest, run } = setUp({ src: `${url}/latest`, remote_src: true });
  expect([await run(), await run()]).toMatchObject([{ changed: true }, { changed: false, failed: false }]);
  expect(tree(dest)).toEqual(ALL);
});

test('is skipped when what it creates exists, and needs its directory', async () => {
  const { dest, run } = setUp({});
  expect(await run({ creates: dest })).toMatchObject({ changed: false, skipped: true });
  expect((await run({ dest: `${dest}/no` })).msg).toContain('must be an existing dir');
});
