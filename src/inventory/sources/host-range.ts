import { isIPv6 } from 'node:net';
import { InputError } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../base/limits.ts';

/** Four times what DNS allows. */
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const RANGE_MEND = 'Write a range as [1:5], [01:10], [a:f] or, with a step, [1:9:2].';

/** The hosts that an entry such as `node[01:10]:2222` stands for, and their port. */
export function expandHosts(entry: string): { names: string[]; port?: number } {
  if (entry.length > LIMITS['host-name'].most) throw pastLimit('host-name');
  const [, bracketed = '', after] = /^\[(.+)\](?::(\d+))?$/.exec(entry) ?? [];
  const isWrapped = isIPv6(bracketed.replace(/\[[^\]]*\]/g, '0')) || (after && /^[\w.-]+$/.test(bracketed));
  const [, name = entry, port] = isWrapped
    ? [entry, bracketed, after]
    : (/^((?:[^:[\]]|\[[^\]]*\])+):(\d+)$/.exec(entry) ?? []);
  if (port && (Number(port) < 1 || Number(port) > 65535)) {
    throw new InputError(`The port of '${entry}' must be from 1 to 65535`);
  }
  if (!name.trim()) throw new InputError('A host needs a name');
  return { names: expandRanges(name), port: port ? Number(port) : undefined };
}

function expandRanges(pattern: string): string[] {
  let names = [''];
  for (const [index, part] of pattern.split(/\[([^[\]]*)\]/).entries()) {
    if (/[[\]]/.test(part)) throw new InputError(`A bracket in '${pattern}' has no partner`, { mend: RANGE_MEND });
    const endings = index % 2 ? expandRange(part, LIMITS.hosts.most / names.length) : [part];
    names = names.flatMap((name) => endings.map((ending) => name + ending));
  }
  return names;
}

function expandRange(range: string, most: number): string[] {
  const [, from, to, by = '1'] = /^(\d*(?=:\d)|[a-z](?=:[a-z])):(\d+|[a-z])(?::(0*[1-9]\d*))?$/i.exec(range) ?? [];
  if (from === undefined || !to) throw new InputError(`[${range}] is not a range of hosts`, { mend: RANGE_MEND });

  const isNumeric = /\d/.test(to);
  const positionOf = (bound: string) => (isNumeric ? Number(bound) : LETTERS.indexOf(bound));
  const width = /^0\d/.test(from) ? from.length : 0;
  const length = Math.floor((positionOf(to) - positionOf(from)) / Number(by)) + 1;
  if (length < 1) throw new InputError(`The range [${range}] runs backwards`, { mend: `Write [${to}:${from}].` });
  if (width && to.length !== width) {
    throw new InputError(`The ends of [${range}] differ in width`, { mend: 'Pad both with zeros, or neither.' });
  }
  if (!(length <= most)) throw pastLimit('hosts');
  return Array.from({ length }, (_, index) => {
    const position = positionOf(from) + index * Number(by);
    return isNumeric ? String(position).padStart(width, '0') : LETTERS.charAt(position);
  });
}
