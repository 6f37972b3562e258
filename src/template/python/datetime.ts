import { callable, Instance } from '../builtin.ts';
import { fail } from '../errors.ts';
import { Float } from '../value.ts';
import { escapeRegex } from './regex.ts';
import { asText } from './types.ts';

const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAY_MS = 86_400_000;
const SHORTHANDS: Record<string, string> = {
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  R: '%H:%M',
  c: '%a %b %e %H:%M:%S %Y',
};

const pad = (number: number, width = 2) => String(number).padStart(width, '0');
const spelledOut = (format: string) => format.replace(/%(.)/g, (whole, code: string) => SHORTHANDS[code] ?? whole);

/** Minutes east of UTC on this machine at that moment. */
export function localOffset(time: number): number {
  return -new Date(time).getTimezoneOffset();
}

export function strftime(format: string, time: number, offset: number): string {
  const wall = new Date(time + offset * 60_000);
  const [year, hour, weekday] = [wall.getUTCFullYear(), wall.getUTCHours(), wall.getUTCDay()];
  const [day = '', month = ''] = [DAYS[weekday], MONTHS[wall.getUTCMonth()]];
  const yearDay = Math.floor((wall.getTime() - Date.UTC(year, 0, 1)) / DAY_MS);
  const zone = `${offset < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(offset) / 60))}${pad(Math.abs(offset) % 60)}`;
  const fields: Record<string, string | number> = {
    Y: year,
    y: pad(year % 100),
    m: pad(wall.getUTCMonth() + 1),
    d: pad(wall.getUTCDate()),
    e: String(wall.getUTCDate()).padStart(2),
    j: pad(yearDay + 1, 3),
    H: pad(hour),
    I: pad(hour % 12 || 12),
    p: hour < 12 ? 'AM' : 'PM',
    M: pad(wall.getUTCMinutes()),
    S: pad(wall.getUTCSeconds()),
    f: pad(wall.getUTCMilliseconds() * 1000, 6),
    s: Math.floor(time / 1000),
    A: day,
    a: day.slice(0, 3),
    B: month,
    b: month.slice(0, 3),
    w: weekday,
    u: weekday || 7,
    U: pad(Math.floor((yearDay + 7 - weekday) / 7)),
    W: pad(Math.floor((yearDay + 7 - ((weekday + 6) % 7)) / 7)),
    z: zone,
    Z: offset ? zone : 'UTC',
    n: '\n',
    t: '\t',
    '%': '%',
  };
  return spelledOut(format).replace(/%(-?)(.)/g, (whole, unpadded: string, code: string) => {
    const field = String(fields[code] ?? fail(`The time format ${whole} is not supported`));
    return unpadded ? field.replace(/^[0 ]+(?=.)/, '') : field;
  });
}

/** An object that compares by one number. */
export class Ranked extends Instance {
  rank = 0;
}

export class DateTime extends Ranked {
  constructor(time: number, offset: number) {
    const format = (pattern: string) => strftime(pattern, time, offset);
    const text = format(time % 1000 ? '%F %T.%f' : '%F %T');
    super(text, {
      strftime: callable('strftime', 'format', (pattern) => format(asText(pattern))),
      isoformat: callable('isoformat', '', () => text.replace(' ', 'T')),
      timestamp: callable('timestamp', '', () => new Float(time / 1000)),
      weekday: callable('weekday', '', () => Number(format('%u')) - 1),
      date: callable('date', '', () => format('%F')),
    });
    const codes = { year: '%Y', month: '%m', day: '%d', hour: '%H', minute: '%M', second: '%S', microsecond: '%f' };
    for (const [name, code] of Object.entries(codes)) this.set(name, Number(format(code)));
    this.rank = time + offset * 60_000;
  }
}

export function timeDelta(milliseconds: number): Ranked {
  const days = Math.floor(milliseconds / DAY_MS);
  const rest = milliseconds - days * DAY_MS;
  const clock = strftime(rest % 1000 ? '%-H:%M:%S.%f' : '%-H:%M:%S', rest, 0);
  const delta = new Ranked(days ? `${days} day${Math.abs(days) === 1 ? '' : 's'}, ${clock}` : clock, {
    days,
    seconds: Math.floor(rest / 1000),
    total_seconds: callable('total_seconds', '', () => new Float(milliseconds / 1000)),
  });
  delta.rank = milliseconds;
  return delta;
}

function fieldPattern(code: string): string {
  if ('mdyHIMS'.includes(code)) return `(?<${code}> ?\\d\\d?)`;
  if ('aAbBpZ'.includes(code)) return `(?<${code}>[a-z]+)`;
  const others: Record<string, string> = {
    Y: '(?<Y>\\d{4})',
    f: '(?<f>\\d{1,6})',
    z: '(?<z>Z|[+-]\\d\\d:?\\d\\d)',
    '%': '%',
  };
  return others[code] ?? fail(`The time format %${code} is not supported`);
}

export function strptime(text: string, format: string): DateTime {
  const pattern = spelledOut(format).replace(/%(.)|\s+|./g, (part, code?: string) => {
    if (code) return fieldPattern(code);
    return part.trim() ? escapeRegex(part) : '\\s+';
  });
  const mismatch = () => fail(`The time '${text}' does not match the format '${format}'`);
  const {
    Y,
    y,
    m,
    b,
    B,
    d = 1,
    H,
    I = 0,
    p,
    M = 0,
    S = 0,
    f = 0,
    z,
  } = (new RegExp(`^${pattern}$`, 'i').exec(text) ?? mismatch()).groups ?? {};
  const monthName = (b ?? B)?.toLowerCase();
  const month = monthName ? MONTHS.findIndex((name) => name.toLowerCase().startsWith(monthName)) : Number(m ?? 1) - 1;
  const year = y ? Number(y) + (Number(y) < 69 ? 2000 : 1900) : Number(Y ?? 1900);
  const hour = H ? Number(H) : (Number(I) % 12) + (p?.toLowerCase() === 'pm' ? 12 : 0);
  const wall = Date.UTC(year, month, Number(d), hour, Number(M), Number(S), Number(`0.${f}`) * 1000);
  if (new Date(wall).getUTCMonth() !== month) mismatch();
  const zone = Number(z?.replace(/[:Z]/i, ''));
  const offset = z ? Math.trunc(zone / 100) * 60 + (zone % 100) : localOffset(wall);
  return new DateTime(wall - offset * 60_000, offset);
}
