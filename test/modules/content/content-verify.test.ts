import { chmodSync, mkdirSync, readlinkSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { httpServer } from '../../support/http-server.ts';
import { editUnseen, isInstalled, node, read, tarOf, tree } from './support.ts';

const MANIFEST = `
- { url: "{{ url }}/tool.tar", path: "{{ root }}/usr", tag: tar, restart: tool }
- { url: "{{ url }}/app.service", path: "{{ root }}/units", tag: service }
- { name: app.j2, path: "{{ root }}/app.conf", tag: j2t, mode: "0600", restart: [app, stopped, failed, absent] }
- { name: big, path: "{{ root }}", tag: file }`;

async function installed(options = {}) {
  const archive = tarOf({
    'bin/a': 'aaaa',
    'bin/b': 'bbbb',
    'doc/c': 'c',
    link: { type: 'SymbolicLink', linkpath: 'bin/a' },
  });
  const routes = { '/tool.tar': archive, '/app.service': '[Unit]' };
  const server = await httpServer(routes);
  const machine = node({ 'app.j2': 'port = {{ port }}', big: 'x'.repeat(300_000) });
  const again = (more = {}) =>
    machine.apply(MANIFEST, { variables: { url: server.url, port: 80 }, ...options, ...more });
  await again();
  writeFileSync(join(machine.bin, 'log'), '');
  const named = ({ findings }) =>
    findings
      .map(({ path, differences }) => `${relative(machine.root, path)} ${differences.map(({ what }) => what)}`)
      .sort();
  return { ...machine, routes, again, named, at: (path) => join(machine.root, path) };
}

test.each(isInstalled('curl') ? ['controller', 'node'] : ['controller'])(
  'names each kind of damage, and a repair through the %s touches those files alone',
  async (download_on) => {
    const { at, root, verify, named, again, changes, systemctl } = await installed({ download_on });
    expect(await verify()).toMatchObject({ files: 7, findings: [] });
    editUnseen(at('usr/bin/a'), 'AAAA');
    editUnseen(at('app.conf'), 'port = 81');
    chmodSync(at('units/app.service'), 0o666);
    utimesSync(at('usr/bin/b'), 1, 1);
    for (const path of ['usr/link', 'usr/doc', 'big']) rmSync(at(path), { recursive: true });
    symlinkSync('bin/b', at('usr/link'));
    const damage = [
      'app.conf bytes',
      'big gone',
      'units/app.service mode',
      'usr/bin/a bytes',
      'usr/doc gone',
      'usr/doc/c gone',
      'usr/link target',
    ];
    expect(named(await verify())).toEqual(damage);
    expect(changes).toEqual([]);

    const { ino } = statSync(at('usr/bin/b'));
    const result = await verify({ repair: true });
    expect(named(result)).toEqual(damage);
    expect(result.findings.filter(({ repaired }) => !repaired)).toEqual([]);
    expect(result.restarted.sort()).toEqual(['app', 'failed', 'tool']);
    expect(systemctl()).toEqual(expect.arrayContaining(['daemon-reload', 'reset-failed -- failed']));
    expect([read(root, 'app.conf'), read(root, 'usr/bin/a'), readlinkSync(at('usr/link'))]).toEqual([
      'port = 80',
      'aaaa',
      'bin/a',
    ]);
    expect(statSync(at('usr/bin/b')).ino).toBe(ino);
    await again();
    expect(changes).toEqual([]);
    expect(named(await verify())).toEqual([]);
  },
);

test('what cannot be had is said with the mend, and its unit is not restarted', async () => {
  const { at, verify, routes, receipts, role, systemctl } = await installed();
  const copy = join(
    receipts,
    tree(receipts).find((name) => name.endsWith('.copy')),
  );
  expect(statSync(copy).mode & 0o777).toBe(0o600);
  for (const path of [copy, join(role, 'big'), at('big'), at('app.conf'), at('usr/bin/a'), at('units/app.service')])
    writeFileSync(path, 'other');
  routes['/tool.tar'] = tarOf({ 'bin/a': 'newer' });
  const { findings } = await verify({ repair: true });
  const left = findings.filter(({ repaired }) => !repaired).map(({ obstacle, mend }) => `${obstacle} ${mend}`);
  expect(left.sort()).toEqual([
    expect.stringMatching(/big on the controller is gone or has changed Run the playbook/),
    expect.stringMatching(/^Another file of app is still damaged/),
    expect.stringMatching(/^Cannot download .*its sha256 is .*Run the playbook/),
    expect.stringMatching(/^The copy beside its receipt .*Run the playbook/),
  ]);
  expect(systemctl()).toEqual(['daemon-reload']);
});

test('a restart that failed is owed until a repair makes it', async () => {
  const { at, bin, verify, named } = await installed();
  rmSync(at('usr/bin/a'));
  writeFileSync(join(bin, 'broken'), '');
  await verify({ repair: true });
  expect(named(await verify())).toEqual(['usr restart']);
  rmSync(join(bin, 'broken'));
  expect(await verify({ repair: true })).toMatchObject({ restarted: ['tool'], findings: [{ repaired: true }] });
  expect(named(await verify())).toEqual([]);
});

test("a directory in a file's place is kept, and a damaged receipt is named", async () => {
  const { at, verify, receipts } = await installed();
  rmSync(at('app.conf'));
  mkdirSync(at('app.conf'));
  writeFileSync(join(receipts, 'unnamed/odd.json'), '{');
  expect((await verify({ repair: true })).findings).toMatchObject([
    { repaired: false, obstacle: 'A directory is in its place' },
    { repaired: false, differences: [{ what: 'receipt' }] },
  ]);
});

test('the last receipt to place a file answers for it', async () => {
  const { apply, verify, root } = node({ 'a.j2': '{{ text }}' });
  const manifest = '[{ name: a.j2, path: "{{ root }}/a", tag: j2t }]';
  for (const name of ['z-old', 'a-new']) await apply(manifest, { name, variables: { text: name } });
  expect((await verify()).findings).toEqual([]);
  rmSync(join(root, 'a'));
  await verify({ repair: true });
  expect(read(root, 'a')).toBe('a-new');
});

test('a run notices an edit that kept size and time, and needs no download for a file that was only touched', async () => {
  const { at, root, again, routes } = await installed();
  editUnseen(at('usr/bin/a'), 'AAAA');
  expect(await again()).toMatchObject({ changed: true, restarted: ['tool'] });
  expect(read(root, 'usr/bin/a')).toBe('aaaa');
  routes['/tool.tar'] = undefined;
  utimesSync(at('usr/bin/a'), 1, 1);
  expect(await again()).toMatchObject({ changed: false, failed: false });
});
