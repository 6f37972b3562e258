import { SlipwayError } from '../../../base/errors.ts';
import { digestOfBytes } from '../../../host/source.ts';
import { str } from '../../../template/python/str.ts';
import type { Dict } from '../../../template/value.ts';
import { MEMORY, type Parameters } from './parameters.ts';

/** A container as `ctr containers create` takes it. */
export interface Settings {
  readonly image: string;
  readonly flags: readonly string[];
  readonly command: readonly string[];
  /** The text of a file. */
  readonly environment: string;
}

const CPU_PERIOD_MICROSECONDS = 100_000;

export function settingsOf(image: string, parameters: Parameters): Settings {
  const { command = [], env, workdir, mounts = [], network, labels, memory, cpus, runtime } = parameters;
  const valued = (flag: string, value: string | number | undefined) => (value ? [`--${flag}=${value}`] : []);
  const flags = [
    ...valued('cwd', workdir),
    ...mounts.flatMap((mount) => valued('mount', bindOf(mount))),
    ...pairsOf('labels', labels).flatMap((pair) => valued('label', pair)),
    ...valued('memory-limit', memory && bytesIn(memory)),
    ...valued('cpu-period', cpus && CPU_PERIOD_MICROSECONDS),
    ...valued('cpu-quota', cpus && Math.ceil(cpus * CPU_PERIOD_MICROSECONDS)),
    ...valued('runtime', runtime),
    ...(network === 'host' ? ['--net-host'] : []),
    ...(parameters.privileged ? ['--privileged'] : []),
    ...(parameters.read_only ? ['--read-only'] : []),
  ];
  const lines = pairsOf('env', env).map((pair) => `${pair}\n`);
  return { image, flags, command, environment: lines.join('') };
}

export const fingerprintOf = ({ image, flags, command, environment }: Settings): string =>
  digestOfBytes(Buffer.from(JSON.stringify([image, flags, command, environment])));

/** Sorted, since their order means nothing. */
function pairsOf(parameter: string, values: Dict = new Map()): string[] {
  const pairs = [...values].map(([key, value]) => {
    const [name, text] = [str(key), value === null ? '' : str(value)];
    if (!/^[^=\s]+$/.test(name)) throw new SlipwayError(`'${name}' cannot be a name in ${parameter}`);
    if (!/[\r\n\0]/.test(text)) return `${name}=${text}`;
    throw new SlipwayError(`${name} in ${parameter} has more than one line`, { mend: 'Mount it as a file.' });
  });
  return pairs.sort();
}

/** `ctr` reads a mount as a line of CSV. */
function bindOf({ source, target, read_only }: NonNullable<Parameters['mounts']>[number]): string {
  const fields = ['type=bind', `src=${source}`, `dst=${target}`, `options=rbind:${read_only ? 'ro' : 'rw'}`];
  return fields.map((field) => `"${field.replaceAll('"', '""')}"`).join(',');
}

function bytesIn(size: string): number {
  const [, amount, unit = ' '] = MEMORY.exec(size) ?? [];
  return Math.round(Number(amount) * 1024 ** ' kmgt'.indexOf(unit.toLowerCase()));
}
