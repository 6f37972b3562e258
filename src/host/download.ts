import { InputError } from '../base/errors.ts';
import { sh } from '../base/shell-words.ts';
import type { HostDownload, Request } from './change.ts';
import { succeeded } from './errors.ts';
import { hashCommand } from './hashing.ts';
import type { Probe } from './probe.ts';

// Downloads that a host makes itself. URLs and headers stay off the command line, where a process list would show them.

type Fetch = Pick<HostDownload, 'tool' | 'request'>;

const TIMEOUT_SECONDS = 30;

/** BusyBox's wget does not count: it checks no certificate. */
export const downloadTool: Probe<HostDownload['tool'] | undefined> = {
  script: `if command -v curl >/dev/null; then echo curl
    else case $(wget --version 2>/dev/null) in 'GNU Wget 1'*) echo wget; esac; fi`,
  parse: ({ stdout }) => (['curl', 'wget'] as const).find((tool) => tool === stdout.trim()),
  // Whoever downloads, the plan is the same, and this way it asks no server.
  onBare: () => 'curl',
};

export function downloadStep({ tool, request }: Fetch, file: string): string {
  if (tool === 'curl') return curl(request, ['--retry', '3', '--output', file]);
  return `log=$( ${wget(request, ['--tries=4', '--output-document', file])} 2>&1) || { ${WGET_FAULT}; }`;
}

// wget's own messages hold the whole URL.
const WGET_FAULT = `code=$?; printf '%s\\n' "$log" | grep '^ *HTTP/' | tail -n 1 >&2; echo "wget exited with $code" >&2; exit $code`;

/** The text at a URL. */
export function remoteText({ tool, request }: Fetch): Probe<string> {
  const script =
    tool === 'curl'
      ? curl(request, [])
      : `{ log=$( ${wget(request, WGET_TO_STDOUT)} 2>&1 >&3); } 3>&1 || { ${WGET_FAULT}; }`;
  return { script, slow: true, parse: (output) => succeeded(output, 'download it') };
}

const WGET_TO_STDOUT = ['--tries=1', '--output-document=-'];

export interface Answer {
  readonly status: number;
  /** The headers of each redirect and of the last response. */
  readonly headers: string;
  readonly sha256: string | undefined;
}

/** What a server answers, of which nothing is kept. Without `hash`, the transfer ends after the headers. */
export function remoteAnswer({ tool, request }: Fetch, { hash }: { hash: boolean }): Probe<Answer> {
  const get = tool === 'curl' ? curl(request, ['--dump-header', '/dev/fd/3']) : `${wget(request, WGET_TO_STDOUT)} 2>&3`;
  const reader = hash ? `${hashCommand('sha256')} >&3` : 'head -c 1 >/dev/null';
  return {
    script: `{ { ${get}; echo "exit $?" >&3; } | ${reader}; } 3>&1 | cat`,
    slow: true,
    parse({ stdout, stderr }) {
      const statusLine = [...stdout.matchAll(/^ *HTTP\/\S+ (\d{3}).*/gm)].at(-1);
      const code = Number(/^exit (\d+)$/m.exec(stdout)?.[1] ?? 1);
      const status = Number(statusLine?.[1] ?? (code === 0 ? 200 : -1));
      const isAnswered = status === 304 || (status === 200 && !hash);
      const fault = stderr || `${statusLine?.[0] ?? ''}\n${tool} exited with ${code}`;
      if (!isAnswered) succeeded({ code, stdout: '', stderr: fault }, 'download it');
      return { status, headers: stdout, sha256: /^([\da-f]{64}) /m.exec(stdout)?.[1] };
    },
  };
}

function curl(request: Request, more: readonly string[]): string {
  const seconds = String(Math.ceil(request.timeout ?? TIMEOUT_SECONDS));
  const setting = (name: string, value: string) => `${name} = "${oneLine(value).replace(/["\\]/g, '\\$&')}"`;
  const settings = [setting('url', request.url), ...headerLines(request).map((line) => setting('header', line))];
  const options = [
    ...['--disable', '--config', '-', '--fail', '--silent', '--show-error', '--location', '--globoff'],
    ...['--connect-timeout', seconds, '--speed-limit', '1', '--speed-time', seconds],
    ...(request.insecure ? ['--insecure'] : []),
    ...(request.direct ? ['--noproxy', '*'] : []),
  ];
  return withProxy(request, sh`printf '%s\\n' ${settings} | curl ${[...options, ...more]}`);
}

function wget(request: Request, more: readonly string[]): string {
  const headers = headerLines(request);
  const options = [
    ...['--input-file=-', '--quiet', '--server-response', '--no-hsts'],
    ...['--no-use-server-timestamps', `--timeout=${request.timeout ?? TIMEOUT_SECONDS}`],
    ...(request.insecure ? ['--no-check-certificate'] : []),
    ...(request.direct ? ['--no-proxy'] : []),
    // wget would hand these headers to whatever server a redirect names.
    ...(headers.some((line) => /^(authorization|cookie):/i.test(line)) ? ['--max-redirect=0'] : []),
  ];
  const get = sh`printf '%s\\n' ${oneLine(request.url)} | wget ${[...options, ...more]}`;
  if (headers.length === 0) return withProxy(request, get);
  // wget reads settings from a regular file only. mktemp makes one that no other user can read.
  const save = sh`printf '%s\\n' ${headers.map((line) => `header = ${oneLine(line)}`)} >>"$settings"`;
  return `( settings=$(mktemp) || exit; trap 'rm -f "$settings"' EXIT; ${save} && ${withProxy(request, `${get} --config="$settings"`)} )`;
}

function withProxy({ proxy }: Request, script: string): string {
  if (!proxy) return script;
  return `( ${sh`export ${Object.entries(proxy).map(([name, value]) => `${name}=${value}`)}`}; ${script} )`;
}

function headerLines({ headers = {} }: Request): string[] {
  return Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
}

export function oneLine(text: string): string {
  if (/[\r\n]/.test(text)) throw new InputError('A URL or a header has a line break in it', { mend: 'Take it out.' });
  return text;
}
