import { spawnSync } from 'node:child_process';
import { curlSetting, isPlainHeader, MOST_REDIRECTS } from '../../base/http.ts';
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
const CURL = ['--disable', '--silent', '--show-error', '--fail', '--globoff', '--config', '-'];
/** After the body comes a line with where the answer redirects to, if it does. */
const WITH_LOCATION = ['--write-out', '\n%{redirect_url}'];

/** They go to curl's standard input, where no other user can read a password. */
function curlSettings(url: string, options: Dict, isOwn: boolean): string {
  const text = (name: string) => str(options.get(name) ?? '');
  const isOff = (name: string) => !toBool(options.get(name) ?? true);
  const headers = [...asDict(options.get('headers') ?? new Map())].filter(
    ([name]) => isOwn || isPlainHeader(str(name)),
  );
  const settings = [
    ['url', url],
    ['connect-timeout', text('timeout') || String(TIMEOUT_SECONDS)],
    ['speed-time', text('timeout') || String(TIMEOUT_SECONDS)],
    ['user', isOwn && text('username') ? `${text('username')}:${text('password')}` : ''],
    ['cacert', text('ca_path')],
    ['user-agent', text('http_agent')],
    ['noproxy', isOff('use_proxy') ? '*' : ''],
    ...headers.map(([name, value]) => ['header', `${name}: ${str(value)}`]),
  ];
  const lines = settings.flatMap(([name = '', value]) => (value ? [curlSetting(name, value)] : []));
  return [...lines, ...(isOff('validate_certs') ? ['insecure'] : []), ''].join('\n');
}

/** Templates are rendered without waiting, so a program does the fetching. Only the first origin sees credentials. */
function fetchText(url: string, options: Dict, scope: Scope): string {
  scope.get(SIDE_EFFECT);
  if (scope.plan?.isOffline) throw new Unknown('a connection');
  let next = url;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const input = curlSettings(next, options, originOf(next) === originOf(url));
    const how = { input, encoding: 'utf8', maxBuffer: MAX_TEXT } as const;
    const { status, stdout, stderr, error } = spawnSync('curl', [...CURL, ...WITH_LOCATION], how);
    if (error) fail(`Cannot run curl for the url lookup: ${error.message}`, 'Install curl on the controller.');
    if (status !== 0) fail(`Cannot fetch ${shownUrl(url)}: ${stderr.trim()}`);
    const end = stdout.lastIndexOf('\n');
    next = stdout.slice(end + 1);
    if (!next) return stdout.slice(0, end);
    if (!/^https?:/i.test(next)) fail(`Cannot fetch ${shownUrl(url)}: it redirects to ${shownUrl(next)}`);
  }
  return fail(`Cannot fetch ${shownUrl(url)}: it redirects more than ${MOST_REDIRECTS} times`);
}

function originOf(url: string): string {
  return URL.canParse(url) ? new URL(url).origin : url;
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
