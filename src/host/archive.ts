import { SlipwayError } from '../base/errors.ts';
import { sh } from '../base/shell-words.ts';
import type { Archive, Member } from './change.ts';
import { succeeded } from './errors.ts';
import { EXIT_ON_SIGNAL } from './exit-on-signal.ts';
import type { Output } from './host.ts';
import type { Probe } from './probe.ts';

type Selection = Omit<Archive, 'source'>;

/** What a probe exits with when there is no archive, as in a plan that has yet to download it. */
const ABSENT = 66;

/** Holds a whole block of bzip2, which gives nothing for less. */
const START_BYTES = 1_000_000;

const MEMBER_TYPES: Record<number, Member['type']> = { 4: 'directory', 8: 'file', 10: 'link' };

/** Unpacks `file` into the empty directory that $tree names. Both tools keep every member inside it. */
export function extractStep(file: string, selection: Selection, { keepOwners = false } = {}): string {
  const { strip, include = [], exclude = [], options = [] } = selection;
  const unzip = strip
    ? "echo 'leading folders can be stripped from a tar archive only' >&2; exit 1"
    : sh`unzip -q -o ${options} ${file} ${include} ${exclude.length > 0 ? ['-x', ...exclude] : []} -d "$tree"`;
  const tar = sh`tar -xpf - -C "$tree" $unpacker ${keepOwners ? [] : ['--no-same-owner']} ${tarWords(selection)} <${file}`;
  return byFormat(file, unzip, tar);
}

function tarWords({ strip, include = [], exclude = [], options = [] }: Selection): string[] {
  const stripping = strip ? [`--strip-components=${strip}`] : [];
  return [...stripping, ...options, ...exclude.map((pattern) => `--exclude=${pattern}`), '--', ...include];
}

/** The first bytes tell the format: a download's name may not. */
function byFormat(file: string, zip: string, tar: string): string {
  return `${sh`magic=$(od -An -N4 -tx1 <${file})`} || exit
    case $magic in
      ' 1f 8b'*) unpacker=-z ;; ' 42 5a 68'*) unpacker=-j ;; ' fd 37 7a'*) unpacker=-J ;;
      ' 28 b5 2f fd') unpacker=--zstd ;; *) unpacker= ;;
    esac
    if [ "$magic" = ' 50 4b 03 04' ]; then ${zip}; else ${tar}; fi`;
}

/** The names in an archive, as it spells them. */
export function archiveNames(file: string, selection: Selection): Probe<string[] | undefined> {
  return probe(file, listing(file, selection), (stdout) => stdout.split('\n').slice(0, -1));
}

/** The name of the first file in an archive, which takes no reading of the rest. */
export function firstFileName(file: string): Probe<string | undefined> {
  const start = sh`head -c ${START_BYTES} <${file} | tar -tf - $unpacker 2>/dev/null`;
  const names = byFormat(file, sh`unzip -Z1 ${file}`, start);
  return probe(file, `{ ${names}; } | grep -m 1 -v '/$' || :`, (stdout) => stdout.slice(0, -1));
}

function listing(file: string, selection: Selection): string {
  const { include = [], exclude = [] } = selection;
  const zip = sh`unzip -Z1 ${file} ${include} ${exclude.length > 0 ? ['-x', ...exclude] : []}`;
  return byFormat(file, zip, sh`tar -tf - $unpacker ${tarWords(selection)} <${file}`);
}

export type Listed = Pick<Member, 'path' | 'type' | 'mode'>;

/** The members, if GNU tar finds nothing different in `directory` but modes, owners and times. It stops at anything else. */
export function membersInPlace(file: string, directory: string, selection: Selection): Probe<Listed[] | undefined> {
  const options = ['--compare', '-vv', '--numeric-owner', '--quoting-style=c', '--show-transformed-names'];
  const tar = sh`LC_ALL=C tar ${options} -f - -C ${directory} $unpacker ${tarWords(selection)} <${file}`;
  // A member that is stripped away has the empty name.
  const harmless = '/^".*": (Mode|Uid|Gid|Mod time) differs$|^tar: "": Warning/d';
  const filter = sh`sed -E -e ${harmless} -e ${'/^[-dhl][-r]/!q'}`;
  return probe(file, byFormat(file, ':', `{ ${tar}; echo "exit $?"; } 2>&1 | ${filter} || :`), parseListed);
}

const LISTED = /^([-dhl])([-rwxsStT]{9}) [\d/]+ +\d+ [-\d]+ [\d:]+ +"([^"\\]*)"\/?(?: (?:->|link to) ".*")?$/;

/** Undefined too for a name that tar had to escape, or that leads upwards. */
function parseListed(stdout: string): Listed[] | undefined {
  const lines = stdout.trimEnd().split('\n');
  if (!/^exit [01]$/.test(lines.pop() ?? '')) return undefined;
  const members: Listed[] = [];
  for (const line of lines) {
    const [, letter, permissions = '', name] = LISTED.exec(line) ?? [];
    const parts = name?.split('/').filter((part) => part !== '' && part !== '.');
    if (!parts || parts.includes('..')) return undefined;
    const type = letter === 'd' ? 'directory' : letter === 'l' ? 'link' : 'file';
    if (parts.length > 0) members.push({ path: parts.join('/'), type, mode: bitsOf(permissions) });
  }
  return members.length > 0 ? members : undefined;
}

/** From the form rwsr-xr-x. */
function bitsOf(permissions: string): number {
  const special = [2, 5, 8].map((index) => /[st]/i.test(permissions.charAt(index)));
  const plain = [...permissions].map((letter) => /[a-z]/.test(letter));
  return [...special, ...plain].reduce((bits, isSet) => bits * 2 + Number(isSet), 0);
}

/** What unpacking gives, found by doing so in a directory that is then removed. */
export function archiveMembers(file: string, selection: Selection): Probe<Member[] | undefined> {
  const script = `work=$(mktemp -d "\${TMPDIR:-/var/tmp}/.slipway-XXXXXX") || exit
    trap 'chmod -R u+rwx "$work"; rm -rf "$work"' EXIT; ${EXIT_ON_SIGNAL}
    tree=$work/tree; umask 022; mkdir "$tree" && { ${extractStep(file, selection)}; } >&2 && cd "$tree" || exit
    find . -mindepth 1 -print0 && printf '\\0' &&
    find . -type l -exec readlink {} \\; -exec printf '\\0' \\; &&
    find . -mindepth 1 -exec stat -c '%f %s %Y' {} + &&
    find . -type f -exec sha256sum {} +`;
  return probe(file, script, parseMembers);
}

function probe<State>(file: string, script: string, parse: (stdout: string) => State): Probe<State | undefined> {
  return {
    script: `${sh`[ -e ${file} ] || exit ${ABSENT}`}\n${script}`,
    slow: true,
    onBare: () => undefined,
    parse: (output: Output) => (output.code === ABSENT ? undefined : parse(succeeded(output, 'read the archive'))),
  };
}

/** Each `find` meets the members in the same order, so no name has to be parsed back. */
function parseMembers(stdout: string): Member[] {
  const parts = stdout.split('\0');
  const names = parts.slice(0, parts.indexOf(''));
  const targets = parts.slice(names.length + 1, -1).values();
  const text = parts.at(-1) ?? '';
  const digests = text.matchAll(/^\\?([\da-f]{64}) /gm);
  const lines = text.split('\n');
  return names.map((name, index) => {
    const [raw = '', size, mtime] = (lines[index] ?? '').split(' ');
    const bits = Number.parseInt(raw, 16);
    const path = name.slice('./'.length);
    const type = MEMBER_TYPES[bits >> 12];
    if (!type) throw specialMember(path);
    const member = { path, type, mode: bits & 0o7777, size: type === 'file' ? Number(size) : 0, mtime: Number(mtime) };
    if (type === 'link') return { ...member, target: targets.next().value?.slice(0, -1) };
    return type === 'file' ? { ...member, sha256: digests.next().value?.[1] } : member;
  });
}

export function specialMember(path: string): SlipwayError {
  return new SlipwayError(`The archive's member ${path} is not a file, a directory or a link`);
}
