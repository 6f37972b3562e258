import { InputError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import { succeeded } from '../../../host/errors.ts';
import type { FileInfo, Host } from '../../../host/host.ts';
import { escapeRegex } from '../../../template/python/regex.ts';
import type { ParametersOf } from '../../module.ts';
import { text } from '../../types.ts';

const FORMAT = '%Y%m%d%H%M.%S';

export const timeParameters = () => ({
  modification_time: text().optional().describe('`now`, `preserve` or a time; for `touch` it is `now` unless given.'),
  modification_time_format: text().default(FORMAT).describe('How that time is written, in `%Y %m %d %H %M %S`.'),
  access_time: text().optional().describe('The same, for the time of the last access.'),
  access_time_format: text().default(FORMAT).describe('How that time is written.'),
});

type Time = number | 'now' | undefined;

export interface Times {
  readonly mtime: Time;
  readonly atime: Time;
}

export async function wantedTimes(
  host: Host,
  given: ParametersOf<typeof timeParameters>,
  otherwise: 'now' | 'preserve',
): Promise<Times> {
  const [mtime, atime] = await Promise.all([
    parseTime(host, given.modification_time ?? otherwise, given.modification_time_format),
    parseTime(host, given.access_time ?? otherwise, given.access_time_format),
  ]);
  return { mtime, atime };
}

export async function ensureTimes(host: Host, path: string, current: FileInfo, wanted: Times): Promise<void> {
  const mtime = wanted.mtime === current.mtime ? undefined : wanted.mtime;
  const atime = wanted.atime === current.atime ? undefined : wanted.atime;
  if (mtime !== undefined || atime !== undefined) await host.apply({ kind: 'times', path, mtime, atime });
}

async function parseTime(host: Host, written: string, format: string): Promise<Time> {
  if (written === 'preserve') return undefined;
  if (written === 'now') return written;
  const fields = patternFor(format).exec(written);
  if (!fields) throw new InputError(`The time '${written}' does not have the form ${format}`, { mend: 'Quote it.' });
  const { Y = '1900', m = '1', d = '1', H = '0', M = '0', S = '0' } = fields.groups ?? {};
  // The time is in the host's zone, which only the host knows.
  return host.look({
    script: sh`date -d ${`${Y}-${m}-${d} ${H}:${M}:${S}`} +%s`,
    stable: true,
    parse: (output) => Number(succeeded(output, `read the time '${written}'`)),
  });
}

function patternFor(format: string): RegExp {
  const source = escapeRegex(format).replace(/%(.?)/g, (directive, letter: string) => {
    if (letter === '%') return letter;
    if (/[YmdHMS]/.test(letter)) return `(?<${letter}>\\d${letter === 'Y' ? '{4}' : '{1,2}'})`;
    throw new InputError(`A time's format cannot hold ${directive}`, { mend: 'Use %Y, %m, %d, %H, %M and %S.' });
  });
  return new RegExp(`^${source}$`);
}
