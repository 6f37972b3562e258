import { curlSetting, isPlainHeader, MOST_REDIRECTS, oneLine, plainHeaders, wgetSetting } from '../base/http.ts';
import { sh } from '../base/shell-words.ts';
import type { HostDownload, Request } from './change.ts';

// One download through curl or wget. URLs and headers stay off the command line, where a process list would show them.

export type Fetch = Pick<HostDownload, 'tool' | 'request'>;

interface Manner {
  /** Without one, the body goes to stdout, and the transfer is tried once. */
  readonly file?: string;
  readonly redirects: number;
}

const TIMEOUT_SECONDS = 30;

/** A script that fetches a URL. Each answer's head goes to stderr, with the tool's own messages. */
export function transfer({ tool, request }: Fetch, file?: string): string {
  const get = (headers: Request['headers'], redirects: number) =>
    (tool === 'curl' ? curl : wget)({ ...request, headers }, { file, redirects });
  const steps = hasCredentials(request)
    ? withinOrigin(new URL(request.url), get(request.headers, 0), get(plainHeaders(request.headers), MOST_REDIRECTS))
    : get(request.headers, MOST_REDIRECTS);
  const proxy = Object.entries(request.proxy ?? {}).map(([name, value]) => sh`export ${`${name}=${value}`}; `);
  return `( ${proxy.join('')}${sh`url=${oneLine(request.url)}`}; ${steps} )`;
}

function hasCredentials({ url, headers = {} }: Request): boolean {
  if (!/^https?:/i.test(url) || !URL.canParse(url)) return false;
  const { username, password } = new URL(url);
  return Boolean(username || password) || !Object.keys(headers).every(isPlainHeader);
}

/** Both tools would hand a header to any server that a redirect names. So `own` follows none, and `foreign` gets none. */
function withinOrigin({ origin, protocol, username, password }: URL, own: string, foreign: string): string {
  const login = username || password ? `${username}:${password}@` : '';
  return `${sh`origin=${origin} scheme=${protocol} root=${origin.replace('//', () => `//${login}`)}`} steps=0
    while :; do
      { said=$( { ${own}; } 2>&1 >&4); code=$?; } 4>&1
      printf '%s\\n' "$said" >&2
      ${LOCATION}
      [ $code != 0 ] && [ -n "$next" ] && [ $((steps += 1)) -le ${MOST_REDIRECTS} ] || exit $code
      ${RESOLVE}
      case $url in "$root"/*) ;; "$origin"/*) url=$root\${url#"$origin"} ;; *) break ;; esac
    done
    ${foreign}`;
}

/** Sets $next to where the last answer in $said redirects to. */
const LOCATION = `next=$(printf '%s\\n' "$said" | {
  while read -r name value; do
    case $name in
      HTTP/*) status=$value location= ;;
      [Ll][Oo][Cc][Aa][Tt][Ii][Oo][Nn]:) location=\${value%[[:cntrl:]]} ;;
    esac
  done
  case $status in 30[12378]*) printf %s "$location"; esac
})`;

/** Moves $url on to $next, which may be relative but may not name a file of the host's. */
const RESOLVE = `page=\${url%%[?#]*}
case \${next%%[?#]*} in
  [Hh][Tt][Tt][Pp]://* | [Hh][Tt][Tt][Pp][Ss]://*) url=$next ;;
  //*) url=$scheme$next ;;
  /*) url=$root$next ;;
  *:/*) exit $code ;;
  '') url=$page$next ;;
  *) url=\${page%/*}/$next ;;
esac`;

/** With no quotes around it, curl takes a URL as it is up to the first space. */
const CURL_URL = `while [ "$url" != "\${url#* }" ]; do url=\${url%% *}%20\${url#* }; done; printf 'url = %s\\n' "$url"`;

function curl(request: Request, { file, redirects }: Manner): string {
  const seconds = String(Math.ceil(request.timeout ?? TIMEOUT_SECONDS));
  const settings = headerLines(request).map((line) => curlSetting('header', line));
  const options = [
    ...['--disable', '--config', '-', '--fail', '--silent', '--show-error', '--globoff'],
    ...['--location', '--max-redirs', String(redirects), '--dump-header', '/dev/stderr'],
    ...['--connect-timeout', seconds, '--speed-limit', '1', '--speed-time', seconds],
    ...(request.insecure ? ['--insecure'] : []),
    ...(request.direct ? ['--noproxy', '*'] : []),
    ...(file ? ['--retry', '3', '--output', file] : []),
  ];
  return `{ ${CURL_URL}; ${sh`printf '%s\\n' ${settings}; } | curl ${options}`}`;
}

function wget(request: Request, { file, redirects }: Manner): string {
  const settings = headerLines(request).map((line) => wgetSetting('header', line));
  const options = [
    ...['--input-file=-', '--quiet', '--server-response', '--no-hsts', `--max-redirect=${redirects}`],
    ...['--no-use-server-timestamps', `--timeout=${request.timeout ?? TIMEOUT_SECONDS}`],
    ...(request.insecure ? ['--no-check-certificate'] : []),
    ...(request.direct ? ['--no-proxy'] : []),
    ...[`--tries=${file ? 4 : 1}`, '--output-document', file ?? '-'],
  ];
  const get = sh`printf '%s\\n' "$url" | wget ${options}`;
  if (settings.length === 0) return get;
  // wget reads settings from a regular file only. mktemp makes one that no other user can read.
  const save = sh`printf '%s\\n' ${settings} >>"$settings"`;
  return `( settings=$(mktemp) || exit; trap 'rm -f "$settings"' EXIT; ${save} && ${get} --config="$settings" )`;
}

function headerLines({ headers = {} }: Request): string[] {
  return Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
}
