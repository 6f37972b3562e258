import { sh } from '../../base/shell-words.ts';
import { type Account, account } from '../../host/account.ts';
import type { FileInfo, Host } from '../../host/host.ts';
import { formatMode } from '../../host/mode.ts';
import type { Probe } from '../../host/probe.ts';
import { Float } from '../../template/value.ts';
import { defineModule, type Result } from '../module.ts';
import { choice, flag, path } from '../types.ts';
import { realPath } from './real-path.ts';

export const stat = defineModule({
  name: 'stat',
  summary: 'Tells what is at a path.',
  onlyReads: true,
  aliases: {
    dest: 'path',
    name: 'path',
    checksum: 'checksum_algorithm',
    checksum_algo: 'checksum_algorithm',
    mime: 'get_mime',
    mime_type: 'get_mime',
    'mime-type': 'get_mime',
    attr: 'get_attributes',
    attributes: 'get_attributes',
  },
  parameters: () => ({
    path: path().describe('The path.'),
    follow: flag().default(false).describe("Tell of a link's target instead of the link."),
    get_checksum: flag().default(true).describe("Give a file's checksum."),
    checksum_algorithm: choice('md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512')
      .default('sha1')
      .describe('The kind of checksum.'),
    get_mime: flag().default(true).describe('Give `mimetype` and `charset`, where the host has `file`.'),
    get_attributes: flag().default(true).describe('Give `attr_flags` and `attributes`, where the host has `lsattr`.'),
  }),

  async run({ path, follow, get_checksum, checksum_algorithm, get_mime, get_attributes }, { host }) {
    const digest = get_checksum ? host.digest(path, checksum_algorithm) : undefined;
    const [info, user, mime, flags] = await Promise.all([
      host.stat(path, { follow }),
      host.look(account),
      get_mime ? host.look(mimeOf(path)) : {},
      get_attributes ? host.look(flagsOf(path)) : {},
      // A file that may not be read has no checksum, and that is no failure.
      Promise.allSettled([digest]),
    ]);
    if (!info) return { stat: { exists: false } };
    const isLink = info.type === 'link';
    const access = accessTo(isLink ? await host.stat(path, { follow: true }) : info, user);
    const checksum = info.type === 'file' && access.readable ? await digest : undefined;
    const link = isLink ? await linkFields(host, path) : {};
    return { stat: { exists: true, path, ...infoFields(info), ...access, ...link, checksum, ...mime, ...flags } };
  },
});

const TYPES = {
  isdir: 'directory',
  ischr: 'character',
  isblk: 'block',
  isreg: 'file',
  isfifo: 'fifo',
  islnk: 'link',
  issock: 'socket',
};
/** From the highest bit down. */
const BITS = ['isuid', 'isgid', undefined, 'rusr', 'wusr', 'xusr', 'rgrp', 'wgrp', 'xgrp', 'roth', 'woth', 'xoth'];

export function infoFields(info: FileInfo): Result {
  const { uid, gid, size, inode, mode } = info;
  return {
    mode: formatMode(mode),
    ...Object.fromEntries(Object.entries(TYPES).map(([field, type]) => [field, info.type === type])),
    ...Object.fromEntries(BITS.flatMap((field, index) => (field ? [[field, (mode & (0o4000 >> index)) !== 0]] : []))),
    uid,
    gid,
    pw_name: info.owner === String(uid) ? undefined : info.owner,
    gr_name: info.group === String(gid) ? undefined : info.group,
    size,
    inode,
    dev: info.device,
    nlink: info.links,
    atime: new Float(info.atime),
    mtime: new Float(info.mtime),
    ctime: new Float(info.ctime),
  };
}

async function linkFields(host: Host, link: string): Promise<Result> {
  const [lnk_target, lnk_source] = await Promise.all([host.readLink(link), realPath(host, link)]);
  return { lnk_target, lnk_source };
}

/** Worked out from the mode, so that it also holds for a file that is only planned. */
function accessTo(info: FileInfo | undefined, user: Account) {
  const bits = info ? grantedBits(info, user) : 0;
  return { readable: (bits & 4) !== 0, writeable: (bits & 2) !== 0, executable: (bits & 1) !== 0 };
}

function grantedBits({ type, mode, uid, gid }: FileInfo, user: Account): number {
  if (user.uid === 0) return type === 'directory' || mode & 0o111 ? 7 : 6;
  if (user.uid === uid) return mode >> 6;
  return user.gids.includes(gid) ? mode >> 3 : mode;
}

function mimeOf(file: string): Probe<Result> {
  return {
    script: sh`[ -e ${file} ] && exec file --brief --mime -- ${file}`,
    onBare: () => ({ mimetype: 'unknown', charset: 'unknown' }),
    parse({ stdout }) {
      const [, mimetype = 'unknown', charset = 'unknown'] = /^(\S+); charset=(\S+)/.exec(stdout) ?? [];
      return { mimetype, charset };
    },
  };
}

const FLAG_NAMES: Record<string, string> = {
  A: 'noatime',
  a: 'append',
  C: 'nocow',
  c: 'compressed',
  D: 'dirsync',
  d: 'nodump',
  E: 'encrypted',
  e: 'extents',
  I: 'indexed',
  i: 'immutable',
  j: 'journalled',
  S: 'synchronous',
};

function flagsOf(file: string): Probe<Result> {
  return {
    script: sh`[ -e ${file} ] && exec lsattr -vd -- ${file}`,
    onBare: () => ({ version: null, attr_flags: '', attributes: [] }),
    parse({ stdout }) {
      const [, version = null, flags = ''] = /^\s*(\d+) +(\S+)/.exec(stdout) ?? [];
      const attr_flags = flags.replaceAll('-', '');
      return { version, attr_flags, attributes: [...attr_flags].flatMap((letter) => FLAG_NAMES[letter] ?? []) };
    },
  };
}
