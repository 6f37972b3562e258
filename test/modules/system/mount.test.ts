import { expect, test } from 'vitest';
import { mount } from '../../../src/modules/system/mount/mount.ts';
import { mountedAt } from '../../../src/modules/system/mount/mounted.ts';
import { localHost, runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';
import { pretendHost } from './pretend-host.ts';

const [NOTE, FILE, DISK] = ['# /old none swap sw 0 0\n', '/swap.img\tnone\tswap\tsw\t0\t0\n', 'UUID=1 swap swap sw\n'];
const answers = { mountinfo: '/data\n' };
const DATA = { path: '/data', src: '/dev/b', fstype: 'xfs' };

test.each([
  [NOTE + FILE + DISK, { name: 'none', fstype: 'swap', state: 'absent' }, NOTE + DISK, []],
  [NOTE + FILE + DISK, { name: 'swap', fstype: 'swap', state: 'absent' }, NOTE + FILE, []],
  [FILE, { path: 'none', src: '/other', state: 'absent' }, FILE, []],
  [FILE, { path: 'none', src: '/b', fstype: 'swap', state: 'present' }, `${FILE}/b none swap defaults 0 0\n`, []],
  ['/dev/b  /data  xfs  defaults # kept', { ...DATA, state: 'present' }, '/dev/b  /data  xfs  defaults # kept', []],
  [
    '/dev/a /data xfs ro 0 0\n',
    { ...DATA, state: 'mounted' },
    '/dev/b /data xfs defaults 0 0\n',
    ['mount /dev/b on /data'],
  ],
  ['#', { ...DATA, path: '/a b', boot: false, state: 'present' }, '#\n/dev/b /a\\040b xfs defaults,noauto 0 0\n', []],
])('%j with %j', async (before, args, after, actions) => {
  const host = pretendHost({ files: { 'etc/fstab': before }, answers });
  await runModule(mount, args, { host });
  expect(await runModule(mount, args, { host })).toMatchObject({ changed: false, failed: false });
  expect(String(await host.read('/etc/fstab'))).toBe(after);
  expect(host.summaries()).toEqual(actions);
});

test('a mount that fails leaves no line and no mount point', async () => {
  const host = pretendHost({ files: { 'etc/fstab': NOTE }, answers, failures: [['mount -t', 'bad superblock']] });
  expect(await runModule(mount, { ...DATA, state: 'mounted' }, { host })).toMatchObject({ failed: true });
  expect(String(await host.read('/etc/fstab'))).toBe(NOTE);
  expect(host.summaries().at(-1)).toBe('remove the mount point /data');
});

test('mount points are told from other directories', async () => {
  expect(await localHost().look(mountedAt('/proc/'))).toMatchObject({ root: '/' });
  expect(await localHost().look(mountedAt(scratch()))).toBeUndefined();
});
