import { posix } from 'node:path';
import type { Member } from '../../host/change.ts';
import type { FileInfo, Host } from '../../host/host.ts';

export interface Comparison {
  readonly member: Member;
  /** Its place on the host. */
  readonly path: string;
  readonly current: FileInfo | undefined;
  /** Its type and its bytes or target are the member's. */
  readonly isSame: boolean;
}

/** Compares each member with what is in its place. Only files of the right size are hashed. */
export function compareMembers(host: Host, directory: string, members: readonly Member[]): Promise<Comparison[]> {
  return Promise.all(
    members.map(async (member) => {
      const path = posix.join(directory, member.path);
      const current = await host.stat(path, { follow: member.type === 'directory' });
      return {
        member,
        path,
        current,
        isSame: current?.type === member.type && (await holds(host, path, current, member)),
      };
    }),
  );
}

async function holds(host: Host, path: string, current: FileInfo, member: Member): Promise<boolean> {
  if (member.type === 'directory') return true;
  if (member.type === 'link') return (await host.readLink(path)) === member.target;
  return current.size === member.size && (await host.digest(path)) === member.sha256;
}
