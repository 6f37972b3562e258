import { ended, linesOf } from '../../files/edit/lines.ts';

export interface Entry {
  readonly src: string;
  readonly name: string;
  readonly fstype: string;
  readonly opts: string;
  readonly dump: string;
  readonly passno: string;
}

/** fstab and the kernel's tables write awkward characters in octal. */
export const unescaped = (field: string) =>
  field.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));

const escaped = (field: string) =>
  field.replace(/[\\ \t\n&]/g, (mark) => `\\${mark.charCodeAt(0).toString(8).padStart(3, '0')}`);

function parseEntry(line: string): Entry | undefined {
  const fields = line.replace(/(?:^|\s)#.*/s, '').match(/\S+/g) ?? [];
  const [src, name, fstype, opts = 'defaults', dump = '0', passno = '0'] = fields.map(unescaped);
  return src && name && fstype && fields.length <= 6 ? { src, name, fstype, opts, dump, passno } : undefined;
}

function formatEntry({ src, name, fstype, opts, dump, passno }: Entry): string {
  return `${[src, name, fstype, opts, dump, passno].map(escaped).join(' ')}\n`;
}

/** Every swap area may have the mount point `none`, so those are told apart by their source, if one is given. */
function isFor(entry: Entry | undefined, name: string, src: string | undefined): entry is Entry {
  const isOtherSwap = name === 'none' && entry?.fstype === 'swap' && src !== undefined && entry.src !== src;
  return entry?.name === name && !isOtherSwap;
}

export function withoutEntry(text: string, name: string, src: string | undefined): string {
  return linesOf(text)
    .filter((line) => !isFor(parseEntry(line), name, src))
    .join('');
}

export function withEntry(text: string, wanted: Entry): string {
  const line = formatEntry(wanted);
  const lines = linesOf(text);
  const entries = lines.map(parseEntry).map((entry) => (isFor(entry, wanted.name, wanted.src) ? entry : undefined));
  if (!entries.some(Boolean)) return lines.map(ended).join('') + line;
  return entries.map((entry, index) => (entry && formatEntry(entry) !== line ? line : lines[index])).join('');
}
