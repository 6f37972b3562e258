import { posix } from 'node:path';
import { Unknown } from '../../base/unknown.ts';
import { account } from '../account.ts';
import type { Attributes, FileChange, Source, Unpack } from '../change.ts';
import { commandError } from '../errors.ts';
import type { FileInfo } from '../host.ts';
import type { Content, Inode } from './overlay.ts';
import { withAttributes } from './owners.ts';
import type { PlannedFiles } from './planned-files.ts';

const DIRECTORY_BYTES = 4096;

/** Does to the overlay what a change would do to the machine, and fails where that would. */
export class Foreseer {
  private shared: Unknown | undefined;

  constructor(
    private readonly files: PlannedFiles,
    private readonly task: string,
  ) {}

  private get unknown(): Unknown {
    this.shared ??= new Unknown(this.task);
    return this.shared;
  }

  async foresee(change: FileChange): Promise<void> {
    switch (change.kind) {
      case 'write': {
        const { content, size } = await this.contentOf(change.source);
        return this.create(change.path, 'file', { content }, { ...change, size });
      }
      case 'directory':
        return this.create(change.path, 'directory', {}, change);
      case 'link':
        return change.hard ? this.linkHard(change.path, change.target) : this.link(change.path, change.target);
      case 'unpack':
        return this.unpack(change);
      case 'attributes':
        return this.alter(change.path, false, (info) => withAttributes(this.files.real, info, change));
      case 'times': {
        const time = (wanted: number | 'now' | undefined, old: number) => (wanted === 'now' ? now() : (wanted ?? old));
        return this.alter(change.path, true, (info) => ({
          ...info,
          mtime: time(change.mtime, info.mtime),
          atime: time(change.atime, info.atime),
        }));
      }
      case 'remove':
        return this.remove(change.path);
    }
  }

  /** A file of which nothing is known but that it is there, with the directories above it. */
  async appear(path: string): Promise<void> {
    const missing: string[] = [];
    for (
      let at = (await this.files.locate(path, false)).path;
      !(await this.files.locate(at, false)).inode;
      at = posix.dirname(at)
    ) {
      missing.unshift(at);
    }
    // What an earlier command made was taken for a file only for want of knowing better.
    const parent = missing[0] && (await this.files.locate(posix.dirname(missing[0]), false));
    if (parent && parent.inode?.info.type === 'file' && 'unknown' in parent.inode.content) {
      this.files.machine.overlay.remove(parent.path);
      missing.unshift(parent.path);
    }
    for (const [index, each] of missing.entries())
      await this.create(each, index < missing.length - 1 ? 'directory' : 'file', {}, {});
  }

  private async create(
    written: string,
    type: FileInfo['type'],
    parts: Partial<Inode>,
    wanted: Attributes & { size?: number; mtime?: number },
  ): Promise<void> {
    const { path, inode: old } = await this.files.locate(written, false);
    if (old?.info.type === 'directory')
      return type === 'directory' ? undefined : refuse('write', written, 'Is a directory');
    if (old && type === 'directory') return refuse('make the directory', written, 'File exists');
    const parent = await this.writableParent(path, written);
    const { user, group, uid, gid, umask } = await this.files.real.look(account);
    const inheritsGroup = (parent.mode & 0o2000) !== 0;
    const isDirectory = type === 'directory';
    const info: FileInfo = {
      type,
      mode: ((isDirectory ? 0o777 : 0o666) & ~umask) | (isDirectory && inheritsGroup ? 0o2000 : 0),
      owner: user,
      uid,
      group: inheritsGroup ? parent.group : group,
      gid: inheritsGroup ? parent.gid : gid,
      size: wanted.size ?? (isDirectory ? DIRECTORY_BYTES : 0),
      mtime: wanted.mtime ?? now(),
      atime: now(),
      ctime: now(),
      inode: this.files.machine.nextInode(),
      device: parent.device,
      links: isDirectory ? 2 : 1,
    };
    const content: Content = { kind: 'unknown', unknown: this.unknown };
    this.unlink(path, old);
    this.files.machine.overlay.set(path, {
      content,
      ...parts,
      info: await withAttributes(this.files.real, info, wanted),
    });
  }

  private async link(written: string, target: string): Promise<void> {
    const place = await this.files.locate(written, false);
    const reached = await this.files.locate(posix.resolve(posix.dirname(place.path), target), true);
    // mv will not put a link over the only copy of what it points to.
    if (place.inode?.info.links === 1 && reached.inode && reached.path === place.path)
      refuse('link', written, 'It is its own target');
    return this.create(written, 'link', { target }, { mode: 0o777, size: Buffer.byteLength(target) });
  }

  private async linkHard(written: string, target: string): Promise<void> {
    const [place, original] = await Promise.all([this.files.locate(written, false), this.files.locate(target, false)]);
    if (!original.inode) return refuse('link', written, 'No such file or directory');
    if ([original.inode, place.inode].some((each) => each?.info.type === 'directory'))
      return refuse('link', written, 'Is a directory');
    await this.writableParent(place.path, written);
    this.unlink(place.path, place.inode);
    original.inode.info = { ...original.inode.info, links: original.inode.info.links + 1 };
    this.files.hold(place.path, original.inode);
  }

  private async alter(
    written: string,
    follow: boolean,
    change: (info: FileInfo) => FileInfo | Promise<FileInfo>,
  ): Promise<void> {
    const { path, inode } = await this.files.locate(written, follow);
    if (!inode) return follow ? undefined : refuse('change', written, 'No such file or directory');
    const { uid } = await this.files.real.look(account);
    if (!follow && uid !== 0 && uid !== inode.info.uid) return refuse('change', written, 'Operation not permitted');
    inode.info = await change(inode.info);
    this.files.hold(path, inode);
  }

  private async remove(written: string): Promise<void> {
    const { path, inode } = await this.files.locate(written, false);
    if (!inode) return;
    await this.writableParent(path, written);
    this.unlink(path, inode);
    this.files.machine.overlay.remove(path);
  }

  private unlink(path: string, inode: Inode | undefined): void {
    if (!inode || inode.info.type === 'directory' || inode.info.links < 2) return;
    inode.info = { ...inode.info, links: inode.info.links - 1 };
    this.files.hold(path, inode);
  }

  private async unpack(change: Unpack): Promise<void> {
    const { path, owner, group, isSelfContained, members = await change.findMembers?.() } = change;
    if (!members && isSelfContained) {
      this.files.machine.last.tool = this.task;
      return;
    }
    if (!members) return this.files.machine.doubt(path, this.task);
    const { unknown } = this;
    for (const { type, sha256, target, mode, size, mtime, ...member } of members) {
      const content: Content = sha256 ? { kind: 'digest', sha256, unknown } : { kind: 'unknown', unknown };
      const place = posix.join(path, member.path);
      if (type === 'directory' && (await this.files.locate(place, true)).inode?.info.type === 'directory') continue;
      await this.create(place, type, { content, target }, { mode, size, mtime, owner, group });
    }
  }

  private async contentOf(source: Source): Promise<{ content: Content; size?: number }> {
    const { unknown } = this;
    switch (source.kind) {
      case 'bytes':
        return { content: { ...source, bytes: this.files.machine.keep(source.bytes) }, size: source.bytes.length };
      case 'local':
        return { content: source, size: source.size };
      case 'remote': {
        const { inode } = await this.files.locate(source.path, true);
        return inode
          ? { content: inode.content, size: inode.info.size }
          : refuse('read', source.path, 'No such file or directory');
      }
      case 'stream':
        return { content: { kind: 'unknown', unknown }, size: source.size };
      case 'download': {
        const { checksum } = source;
        return {
          content:
            checksum?.algorithm === 'sha256'
              ? { kind: 'digest', sha256: checksum.digest, unknown }
              : { kind: 'unknown', unknown },
        };
      }
    }
  }

  private async writableParent(path: string, written: string): Promise<FileInfo> {
    const parent = (await this.files.locate(posix.dirname(path), true)).inode?.info;
    if (parent?.type !== 'directory') return refuse('write', written, 'No such file or directory');
    const { uid, gids, isStandIn } = await this.files.real.look(account);
    if (isStandIn) return parent;
    const shift = parent.uid === uid ? 6 : gids.includes(parent.gid) ? 3 : 0;
    return uid === 0 || ((parent.mode >> shift) & 0o3) === 0o3 ? parent : refuse('write', written, 'Permission denied');
  }
}

const now = () => Date.now() / 1000;

function refuse(verb: string, path: string, reason: string): never {
  throw commandError({ code: 1, stdout: '', stderr: reason }, `${verb} ${path}`);
}
