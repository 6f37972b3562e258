import { SlipwayError } from '../../../base/errors.ts';
import { curlSetting, wgetSetting } from '../../../base/http.ts';
import { sh } from '../../../base/shell-words.ts';
import { shownUrl } from '../../../base/url.ts';
import type { HostDownload } from '../../../host/change.ts';
import type { Output } from '../../../host/host.ts';
import { inScratchDirectory } from '../../../host/scratch-directory.ts';
import { type Header, type Message, onlyReads } from './message.ts';
import type { UriParameters } from './parameters.ts';

// One request through curl or wget. Its URL, headers and body stay off the command line, where a process list shows them.

export interface Answer {
  /** -1 if there was no answer. */
  readonly status: number;
  readonly reason: string;
  /** By their names in lower case. */
  readonly headers: readonly Header[];
  readonly body: Buffer;
}

/** Prints the body in base64, a dot, and then the head. The request's body is its input. */
export function requestScript(tool: HostDownload['tool'], message: Message, parameters: UriParameters): string {
  return inScratchDirectory(`cat >"$scratch/sent" && : >"$scratch/head" && : >"$scratch/body" || exit
    ${(tool === 'curl' ? curl : wget)(message, parameters)}
    code=$?
    base64 <"$scratch/body" && echo . && cat "$scratch/head" && exit $code`);
}

const option = (name: string, value: string | undefined) => (value ? [name, value] : []);

function curl(message: Message, parameters: UriParameters): string {
  const { method, url, headers, body } = message;
  const seconds = String(Math.ceil(parameters.timeout));
  const lines = [...headers.map(([name, value]) => (value ? `${name}: ${value}` : `${name};`)), 'Expect:'];
  const settings = [curlSetting('url', url.href), ...lines.map((line) => curlSetting('header', line))];
  const options = [
    ...['--disable', '--config', '-', '--silent', '--show-error', '--globoff'],
    ...['--connect-timeout', seconds, '--speed-limit', '1', '--speed-time', seconds],
    ...(method === 'HEAD' ? ['--head'] : ['--request', method]),
    ...(parameters.validate_certs ? [] : ['--insecure']),
    ...(parameters.use_proxy ? [] : ['--noproxy', '*']),
    ...option('--cacert', parameters.ca_path),
    ...option('--cert', parameters.client_cert?.replace(/[\\:]/g, '\\$&')),
    ...option('--key', parameters.client_key),
    ...option('--unix-socket', parameters.unix_socket),
  ];
  const sent = method !== 'HEAD' && (body || !onlyReads(message)) ? '--data-binary "@$scratch/sent"' : '';
  const files = `--dump-header "$scratch/head" --output ${method === 'HEAD' ? '/dev/null' : '"$scratch/body"'} ${sent}`;
  return `${sh`printf '%s\\n' ${settings} | curl ${options}`} ${files}`;
}

function wget({ method, url, headers, body }: Message, parameters: UriParameters): string {
  if (parameters.unix_socket) throw new SlipwayError('`unix_socket` takes curl', { mend: 'Install it on the host.' });
  const settings = headers.map(([name, value]) => wgetSetting('header', `${name}: ${value}`));
  const options = [
    ...['--input-file=-', '--quiet', '--server-response', '--content-on-error', '--no-hsts', '--no-netrc'],
    ...['--tries=1', '--max-redirect=0', `--timeout=${parameters.timeout}`, `--method=${method}`],
    ...(parameters.validate_certs ? [] : ['--no-check-certificate']),
    ...(parameters.use_proxy ? [] : ['--no-proxy']),
    ...option('--ca-certificate', parameters.ca_path),
    ...option('--certificate', parameters.client_cert),
    ...option('--private-key', parameters.client_key),
  ];
  const files = `--config="$scratch/settings" -O "$scratch/body" ${body ? '--body-file="$scratch/sent"' : ''}`;
  // wget exits with 6 or 8 for statuses that it dislikes, and those are answers like any other.
  return `${sh`printf '%s\\n' ${settings} >"$scratch/settings"
    printf '%s\\n' ${url.href} | wget ${options}`} ${files} 2>"$scratch/head"
    case $? in
      0 | 6 | 8) ;;
      4) echo 'wget: the connection failed or timed out' >&2; false ;;
      5) echo "wget: the server's certificate was not accepted" >&2; false ;;
      *) echo "wget exited with $?" >&2; false ;;
    esac`;
}

export function answerIn({ code, stdout, stderr }: Output): Answer {
  const end = stdout.indexOf('.');
  // A proxy's answer, or a provisional one, may come first.
  const head = stdout.slice(end).split(/^ *HTTP\/\S+ (?=\d{3})/m);
  const [statusLine = '', ...lines] = (head.at(-1) ?? '').split(/\r?\n/);
  if (code !== 0 || head.length < 2) {
    const reason =
      stderr
        .trim()
        .split('\n')[0]
        ?.replace(/\w+:\/\/\S+/g, shownUrl) || 'the server gave no answer';
    return { status: -1, reason, headers: [], body: Buffer.alloc(0) };
  }
  const headers = lines.flatMap((line): Header[] => {
    const [, name, value = ''] = /^ *([^\s:]+):(.*)/.exec(line) ?? [];
    return name ? [[name.toLowerCase(), value.trim()]] : [];
  });
  const body = Buffer.from(stdout.slice(0, end), 'base64');
  return { status: Number(statusLine.slice(0, 3)), reason: statusLine.slice(3).trim(), headers, body };
}

export function headerOf({ headers }: Answer, name: string): string | undefined {
  const values = headers.filter(([each]) => each === name).map(([, value]) => value);
  return values.length > 0 ? values.join(', ') : undefined;
}
