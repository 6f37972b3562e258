import { InputError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import type { Host } from '../../host/host.ts';
import { assume, type Probe } from '../../host/probe.ts';
import type { ParametersOf } from '../module.ts';
import { text } from '../types.ts';

export const labelParameters = () => ({
  attributes: text().optional().describe("chattr's flags: `+i` adds, `-i` removes, and `i` sets just these."),
  seuser: text().optional().describe('The user of its SELinux context.'),
  serole: text().optional().describe('The role of its SELinux context.'),
  setype: text().optional().describe('The type of its SELinux context.'),
  selevel: text().optional().describe('The level of its SELinux context.'),
});

export type Labels = ParametersOf<typeof labelParameters>;

/** Sets what a file has beyond its mode and owners, and says whether that changed anything. */
export async function ensureLabels(host: Host, path: string, labels: Labels): Promise<boolean> {
  const relabelled = await ensureContext(host, path, labels);
  return (await ensureFlags(host, path, labels.attributes)) || relabelled;
}

async function ensureContext(host: Host, path: string, { seuser, serole, setype, selevel }: Labels): Promise<boolean> {
  const wanted = [seuser, serole, setype, selevel];
  if (wanted.every((part) => part === undefined)) return false;
  const probe = contextOf(path);
  const current = await host.look(probe);
  if (!current || wanted.every((part, index) => part === undefined || part === current[index])) return false;
  const options = wanted.flatMap((part, index) => (part === undefined ? [] : [`-${'urtl'[index]}`, part]));
  await host.perform({
    kind: 'system',
    summary: `set the SELinux context of ${path}`,
    script: sh`chcon -h ${options} -- ${path}`,
    leaves: [assume(probe, () => wanted.map((part, index) => part ?? current[index] ?? ''))],
  });
  return true;
}

/** User, role, type and level; undefined where SELinux is disabled. */
function contextOf(path: string): Probe<string[] | undefined> {
  return {
    script: sh`[ -e /sys/fs/selinux/enforce ] && { stat -c %C -- ${path} || :; }`,
    parse: ({ code, stdout }) =>
      code === 0 ? (/^(.*?):(.*?):([^:\n]*):?(.*)/.exec(stdout) ?? []).slice(1) : undefined,
  };
}

/** The file system's own mark for extents, which no user sets or clears. */
const EXTENTS = 'e';

async function ensureFlags(host: Host, path: string, written: string | undefined): Promise<boolean> {
  if (written === undefined) return false;
  const [, operator, letters] = /^([-+=]?)([A-Za-z]*)$/.exec(written) ?? [];
  if (letters === undefined) {
    throw new InputError(`'${written}' is not a list of chattr's flags`, { mend: "Write it as '+i' or '-a'." });
  }
  const probe: Probe<string[]> = {
    script: sh`lsattr -d -- ${path}`,
    parse: ({ stdout }) => stdout.split(' ', 1)[0]?.match(/[A-Za-z]/g) ?? [],
  };
  const current = await host.look(probe);
  const isUnwanted = (flag: string) =>
    operator === '-' ? letters.includes(flag) : operator !== '+' && flag !== EXTENTS && !letters.includes(flag);
  const removed = current.filter(isUnwanted);
  const added = operator === '-' ? [] : [...letters].filter((flag) => !current.includes(flag));
  const edits = [...removed.map((flag) => `-${flag}`), ...added.map((flag) => `+${flag}`)];
  if (edits.length === 0) return false;
  await host.perform({
    kind: 'system',
    summary: `chattr ${edits.join(' ')} ${path}`,
    // BusyBox's chattr does not know `--`.
    script: sh`chattr ${edits} ${path.startsWith('/') ? path : `./${path}`}`,
    leaves: [assume(probe, (flags) => [...flags.filter((flag) => !removed.includes(flag)), ...added])],
  });
  return true;
}
