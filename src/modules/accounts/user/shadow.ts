import { SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import { sbin } from '../../sbin.ts';
import { option } from '../tool.ts';
import type { WantedUser } from './parameters.ts';

const SECONDS_IN_DAY = 86400;
const NEVER = -1;

/** Each limit is in days, by the option of chage that sets it. */
const LIMITS = { '-m': 'fewest days', '-M': 'most days', '-W': 'days of warning', '-E': 'expiry' };
type Limits = Partial<Record<string, number>>;

export interface Shadow {
  readonly hash: string;
  readonly limits: Limits;
}

export const NEW_SHADOW: Shadow = { hash: '!', limits: { '-E': NEVER } };

export function shadowEntry(name: string): Probe<Shadow | undefined> {
  return {
    script: sh`exec getent shadow -- ${name}`,
    parse({ code, stdout }) {
      if (code !== 0) return undefined;
      const [, hash = '', , ...fields] = stdout.trim().split(':');
      const [fewest, most, warning, , expiry] = fields.map((field) => (field === '' ? NEVER : Number(field)));
      return { hash, limits: { '-m': fewest, '-M': most, '-W': warning, '-E': expiry } };
    },
    onBare: () => NEW_SHADOW,
  };
}

/** What a hash looks like, or one of the marks that stand for no password. */
export const isHash = (text: string) => /^(?:[!*]*|!*\$\w+\$[^\s;]+|[./\w]{13})$/.test(text);

/** The hash that the user is to have. A lock is a `!` before it. */
export function wantedHash(current: string, password: string | undefined, lock: boolean | undefined): string {
  const unlocked = (hash: string) => hash.replace(/^!+/, '');
  const hash = password === undefined || (password !== '' && password === unlocked(current)) ? current : password;
  if (lock === undefined || lock === hash.startsWith('!')) return hash;
  // Unlocking a bare `!` would let anyone in without a password.
  return lock ? `!${hash}` : unlocked(hash) || hash;
}

export async function ensureShadow(host: Host, wanted: WantedUser, isNew: boolean): Promise<void> {
  const { name, password_lock, expires } = wanted;
  const password = isNew || wanted.update_password === 'always' ? wanted.password : undefined;
  const limits: Limits = {
    '-m': wanted.password_expire_min,
    '-M': wanted.password_expire_max,
    '-W': wanted.password_expire_warn,
    '-E': expires === undefined ? undefined : Math.max(NEVER, Math.floor(expires / SECONDS_IN_DAY)),
  };
  if ([password, password_lock, ...Object.values(limits)].every((each) => each === undefined)) return;
  const current = await host.look(shadowEntry(name));
  if (!current) {
    throw new SlipwayError(`Cannot read the password settings of ${name}`, {
      mend: 'Set `become: true`, and name a user who is in /etc/shadow.',
    });
  }
  await ensureHash(host, name, current.hash, wantedHash(current.hash, password, password_lock));
  await ensureLimits(host, name, current.limits, limits);
}

async function ensureHash(host: Host, name: string, current: string, hash: string): Promise<void> {
  if (hash === current) return;
  const toggle = hash === `!${current}` ? 'lock' : current === `!${hash}` && hash ? 'unlock' : undefined;
  await host.perform({
    kind: 'system',
    summary: `${toggle ?? 'set'} the password of ${name}`,
    // A hash goes in by stdin, since every user of the host can read a command line.
    ...(toggle
      ? { script: sbin('usermod', `--${toggle}`, name) }
      : { script: sbin('chpasswd', '-e'), stdin: Buffer.from(`${name}:${hash}\n`) }),
    leaves: [assume(shadowEntry(name), (shadow) => shadow && { ...shadow, hash })],
    unsettles: ['/etc/shadow'],
  });
}

async function ensureLimits(host: Host, name: string, current: Limits, wanted: Limits): Promise<void> {
  const changed = Object.entries(LIMITS).flatMap(([key, label]) => {
    const days = wanted[key];
    return days === undefined || days === current[key] ? [] : { key, label, days };
  });
  if (changed.length === 0) return;
  const limits = { ...current, ...Object.fromEntries(changed.map(({ key, days }) => [key, days])) };
  const said = changed.map(({ key, label, days }) => `${label} ${key === '-E' ? dateOf(days) : days}`);
  await host.perform({
    kind: 'system',
    summary: `set the limits of ${name}: ${said.join(', ')}`,
    script: sbin('chage', ...changed.flatMap(({ key, days }) => option(key, days)), name),
    leaves: [assume(shadowEntry(name), (shadow) => shadow && { ...shadow, limits })],
    unsettles: ['/etc/shadow'],
  });
}

const dateOf = (days: number) =>
  days === NEVER ? 'never' : new Date(days * SECONDS_IN_DAY * 1000).toJSON()?.slice(0, 10);
