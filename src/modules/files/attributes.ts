import type { FileInfo, Host } from '../../host/host.ts';
import { formatMode } from '../../host/mode.ts';
import type { Result } from '../module.ts';
import { mode, text } from '../types.ts';

export const attributeParameters = () => ({
  mode: mode().optional().describe("The permissions, in octal ('0644') or as chmod's letters ('u=rw,go=r')."),
  owner: text().optional().describe('The user that owns it, by name or id.'),
  group: text().optional().describe('Its group, by name or id.'),
});

/** The result fields that Ansible's file modules share, for what is at `path` now. */
export async function attributeFields(host: Host, path: string): Promise<Result> {
  return fieldsOf(await host.stat(path));
}

/** The same, without a round trip, for a path that has not changed since it was looked at. */
export function fieldsOf(info: FileInfo | undefined): Result {
  if (!info) return { state: 'absent' };
  const { uid, gid, owner, group, size } = info;
  // Unlike `stat`, these have a zero in front of a mode of four digits too.
  const mode = formatMode(info.mode).replace(/^(?!0)/, '0');
  return { uid, gid, owner, group, mode, state: stateOf(info), size };
}

export function stateOf({ type, links }: FileInfo): 'directory' | 'link' | 'hard' | 'file' {
  if (type === 'directory' || type === 'link') return type;
  return links > 1 ? 'hard' : 'file';
}
