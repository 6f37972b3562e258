import { spawnSync } from 'node:child_process';
import { Unknown } from '../../base/unknown.ts';
import { shownUrl } from '../../base/url.ts';
import { fail } from '../errors.ts';
import { toBool } from '../filters/choice.ts';
import { MAX_TEXT } from '../limits.ts';
import { splitLines } from '../methods/string.ts';
import { str } from '../python/str.ts';
import { asDict } from '../python/types.ts';
import { type Scope, SIDE_EFFECT } from '../scope.ts';
import type { Dict } from '../value.ts';
import type { Lookups } from './lookup.ts';

const TIMEOUT_SECONDS = 10;
const CURL = ['--disable', '--silent', '--show-error', '--fail', '--location', '--globoff', '--config', '-'];

/** They go to curl's standard input, where no other user can read a password. */
function curlSettings(url: string, options: Dict): string {
  const text = (name: string) => str(options.get(name) ?? '');
  const isOff = (name: string) => !toBool(options.get(name) ?? true);
  const headers = [...asDict(options.get('headers') ?? new Map())];
  const settings = [
    ['url', url],
    ['connect-timeout', text('timeout') || String(TIMEOUT_SECONDS)],
    ['speed-time', text('timeout') || String(TIMEOUT_SECONDS)],
    ['user', text('username') && `${text('username')}:${text('password')}`],
    ['cacert', text('ca_path')],
    ['user-agent', text('http_agent')],
    ['noproxy', isOff('use_proxy') ? '*' : ''],
    ...headers.map(([name, value]) => ['header', `${name}: ${str(value)}`]),
  ];
  const lines = settings.flatMap(([name, value]) => (value ? [`${name} = ${JSON.stringify(value)}`] : []));
  return [...lines, ...(isOff('validate_certs') ? ['insecure'] : []), ''].join('\n');
}

/** Templates are rendered without waiting, so a program does the fetching. */
function fetchText(url: string, options: Dict, scope: Scope): string {
  scope.get(SIDE_EFFECT);
  if (scope.plan?.isOffline) throw new Unknown('a connection');
  const input = curlSettings(url, options);
  const { status, stdout, stderr, error } = spawnSync('curl', CURL, { input, encoding: 'utf8', maxBuffer: MAX_TEXT });
  if (error) fail(`Cannot run curl for the url lookup: ${error.message}`, 'Install curl on the controller.');
  return status === 0 ? stdout : fail(`Cannot fetch ${shownUrl(url)}: ${stderr.trim()}`);
}

export const URL_LOOKUPS: Lookups = {
  url: {
    options: [
      'split_lines',
      'validate_certs',
      'use_proxy',
      'username',
      'password',
      'headers',
      'timeout',
      'ca_path',
      'http_agent',
    ],
    run: (terms, options, scope) =>
      terms.flatMap((url) => {
        const text = fetchText(str(url), options, scope);
        return toBool(options.get('split_lines') ?? true) ? splitLines(text) : [text];
      }),
  },
};
