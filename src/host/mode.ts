import { InputError } from '../base/errors.ts';

/** Permission bits, or chmod's symbolic form, such as `u=rwX,go-w`. */
export type Mode = number | string;

const SYMBOLIC = /^[ugoa]*(?:[-+=](?:[ugo]|[rwxXst]*))+$/;
const CLASSES: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const PERMISSIONS: Record<string, number> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };
const SHIFTS: Record<string, number> = { u: 6, g: 3, o: 0 };

/** Text of digits is octal; a number is taken as it is, since YAML has already read `0755` as octal. */
export function parseMode(written: string | number): Mode {
  const mode =
    typeof written === 'string' && /^(0o)?[0-7]+$/.test(written)
      ? Number.parseInt(written.replace('o', ''), 8)
      : written;
  const isValid =
    typeof mode === 'number' ? mode >= 0 && mode <= 0o7777 : mode.split(',').every((clause) => SYMBOLIC.test(clause));
  if (isValid) return mode;
  throw new InputError(`'${written}' is not a file mode`, { mend: "Write it in octal, as '0644', or as 'u=rw,go=r'." });
}

export function formatMode(bits: number): string {
  return bits.toString(8).padStart(4, '0');
}

/** The bits that a file with the bits `current` is left with. */
export function applyMode(
  mode: Mode,
  current: number,
  { isDirectory, umask }: { isDirectory: boolean; umask: number },
): number {
  if (typeof mode === 'number') return mode;
  let bits = current;
  for (const clause of mode.split(',')) {
    const who = /^[ugoa]*/.exec(clause)?.[0] ?? '';
    const reach = who ? union(who, CLASSES) : 0o7777;
    for (const [, operator, letters = ''] of clause.matchAll(/([-+=])(\w*)/g)) {
      const named = permissions(letters, bits, isDirectory) & reach & (who ? ~0 : ~umask);
      bits = operator === '-' ? bits & ~named : (operator === '=' ? bits & ~reach : bits) | named;
    }
  }
  return bits;
}

function permissions(letters: string, bits: number, isDirectory: boolean): number {
  const copiedFrom = SHIFTS[letters];
  if (copiedFrom !== undefined) return ((bits >> copiedFrom) & 0o7) * 0o111;
  return union(letters, { ...PERMISSIONS, X: isDirectory || bits & 0o111 ? 0o111 : 0 });
}

function union(letters: string, table: Record<string, number>): number {
  return [...letters].reduce((bits, letter) => bits | (table[letter] ?? 0), 0);
}
