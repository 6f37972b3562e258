import { randomBytes } from 'node:crypto';
import { hostname, userInfo } from 'node:os';
import { shownUrl } from '../../base/url.ts';
import type { Batch } from './batch.ts';

/** Who holds a lock, as its file tells. */
export interface Holder {
  readonly token: string;
  readonly description: string;
}

export function newToken(): string {
  return randomBytes(8).toString('hex');
}

export function noteFor(token: string, { run, play }: Batch): string {
  const build = run.project.env.BUILD_URL;
  const details = [
    `pid ${process.pid}`,
    play.origin.file,
    `since ${new Date().toISOString().replace(/\.\d+/, '')}`,
    ...(build && URL.canParse(build) ? [shownUrl(build)] : []),
  ];
  return `${token} ${userName()}@${hostname()} (${details.join(', ')})`.replace(/\p{Cc}/gu, ' ');
}

export function holderIn(note: string): Holder {
  const [, token = '', description = 'another process'] = /^([\da-f]{16}) (.+)/.exec(note) ?? [];
  return { token, description };
}

/** A build agent in a container often runs under an id that has no name. */
function userName(): string {
  try {
    return userInfo().username;
  } catch {
    return String(process.getuid?.());
  }
}
