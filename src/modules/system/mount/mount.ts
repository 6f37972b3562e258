import { posix } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import { ensureDirectory, replaceFile } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { decode, encode } from '../../files/encoding.ts';
import { locate } from '../../files/real-path.ts';
import { backUp } from '../../files/write.ts';
import { defineModule, type ParametersOf } from '../../module.ts';
import { choice, flag, path, text } from '../../types.ts';
import { type Entry, withEntry, withoutEntry } from './fstab.ts';
import { mountAt, mountForNow, renew, takeAway } from './mount-point.ts';
import { type Mounted, mountedAt, remounting, unmounting } from './mounted.ts';

const parameters = () => ({
  path: path().describe('The mount point; for swap, `none` or `swap`, as fstab has it.'),
  state: choice('mounted', 'present', 'ephemeral', 'remounted', 'unmounted', 'absent', 'absent_from_fstab').describe(
    '`mounted` and `absent` see to both fstab and the mount, `present` and `absent_from_fstab` to fstab, the rest to the mount.',
  ),
  src: path().optional().describe('The device, or whatever else is mounted.'),
  fstype: text().optional().describe('The type of file system.'),
  opts: text().optional().describe('The mount options.'),
  dump: text().default('0').describe("The fifth field of fstab's line."),
  passno: text().default('0').describe('The order in which it is checked at boot.'),
  boot: flag().default(true).describe('Mount it at boot; otherwise `noauto` is added.'),
  fstab: text().default('/etc/fstab').describe('The table to change.'),
  backup: flag().default(false).describe('Keep the old table beside the new one.'),
});

type Wanted = ParametersOf<typeof parameters>;

export const mount = defineModule({
  name: 'mount',
  collection: 'ansible.posix',
  summary: 'Mounts and unmounts file systems, and keeps their lines in fstab.',
  aliases: { name: 'path' },
  parameters,

  async run(wanted, { host }) {
    const { path: name, src, fstype, dump, passno, fstab } = wanted;
    const [bytes, mounted] = await Promise.all([host.read(fstab), host.look(mountedAt(name))]);
    const backup_file = await converge(host, wanted, decode(bytes ?? Buffer.alloc(0)), mounted);
    const boot = wanted.boot ? 'yes' : 'no';
    return { name, src, fstype, opts: optionsOf(wanted), dump, passno, fstab, boot, backup_file: backup_file ?? '' };
  },
});

/** Gives the path of the table's backup, if it made one. */
async function converge(host: Host, wanted: Wanted, table: string, mounted: Mounted | undefined) {
  const { path: name, state } = wanted;
  const save = (next: string) => (next === table ? undefined : saveTable(host, wanted, next));
  switch (state) {
    case 'present':
      return save(withEntry(table, entryOf(wanted)));
    case 'absent_from_fstab':
      return save(withoutEntry(table, name, wanted.src));
    case 'absent': {
      const next = withoutEntry(table, name, wanted.src);
      if (next !== table) await takeAway(host, name, mounted);
      return save(next);
    }
    case 'mounted': {
      const entry = entryOf(wanted);
      const next = withEntry(table, entry);
      // The mount comes first, so that a line which does not work is not left to stop the next boot.
      if (!mounted) await mountAt(host, entry);
      else if (next !== table) await renew(host, entry, wanted.fstab);
      return save(next);
    }
    case 'ephemeral':
      await mountForNow(host, entryOf(wanted), mounted, wanted.fstab);
      return undefined;
    case 'remounted':
      await host.perform(remounting(name, wanted.opts, wanted.fstab));
      return undefined;
    case 'unmounted':
      if (mounted) await host.perform(unmounting(name));
      return undefined;
  }
}

function optionsOf({ opts, boot }: Wanted): string {
  const options = opts || 'defaults';
  return boot || options.split(',').includes('noauto') ? options : `${options},noauto`;
}

function entryOf(wanted: Wanted): Entry {
  const { path: name, state, src, fstype, dump, passno } = wanted;
  if (!src || !fstype) throw new InputError(`The state '${state}' of mount needs 'src' and 'fstype'`);
  if (fstype === 'swap' && state !== 'present') {
    throw new InputError('Swap cannot be mounted', { mend: 'Use `state: present`, and then run swapon.' });
  }
  return { src, name, fstype, opts: optionsOf(wanted), dump: dump || '0', passno: passno || '0' };
}

async function saveTable(host: Host, { fstab, backup }: Wanted, table: string): Promise<string | undefined> {
  const { path: file, info } = await locate(host, fstab, { follow: true });
  if (!info) await ensureDirectory(host, posix.dirname(file));
  const copy = backup && info ? await backUp(host, file, info) : undefined;
  await replaceFile(host, file, info, bytesSource(encode(table)));
  return copy;
}
