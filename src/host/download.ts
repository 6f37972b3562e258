import type { HostDownload } from './change.ts';
import { succeeded } from './errors.ts';
import { hashCommand } from './hashing.ts';
import type { Probe } from './probe.ts';
import { type Fetch, transfer } from './transfer.ts';

// Downloads that a host makes itself.

/** BusyBox's wget does not count: it checks no certificate. */
export const downloadTool: Probe<HostDownload['tool'] | undefined> = {
  script: `if command -v curl >/dev/null; then echo curl
    else case $(wget --version 2>/dev/null) in 'GNU Wget 1'*) echo wget; esac; fi`,
  parse: ({ stdout }) => (['curl', 'wget'] as const).find((tool) => tool === stdout.trim()),
  // Whoever downloads, the plan is the same, and this way it asks no server.
  onBare: () => 'curl',
};

/** What is told of a failed transfer's $log. The heads may hold cookies, and wget's own messages the whole URL. */
const FAULTS = {
  curl: `code=$?; printf '%s\\n' "$log" | grep '^curl: ' | tail -n 1 >&2; exit $code`,
  wget: `code=$?; printf '%s\\n' "$log" | grep '^ *HTTP/' | tail -n 1 >&2; echo "wget exited with $code" >&2; exit $code`,
};

export function downloadStep(fetch: Fetch, file: string): string {
  return `log=$( ${transfer(fetch, file)} 2>&1) || { ${FAULTS[fetch.tool]}; }`;
}

/** The text at a URL. */
export function remoteText(fetch: Fetch): Probe<string> {
  const script = `{ log=$( ${transfer(fetch)} 2>&1 >&3); } 3>&1 || { ${FAULTS[fetch.tool]}; }`;
  return { script, slow: true, parse: (output) => succeeded(output, 'download it') };
}

export interface Answer {
  readonly status: number;
  /** The headers of each redirect and of the last response. */
  readonly headers: string;
  readonly sha256: string | undefined;
}

/** What a server answers, of which nothing is kept. Without `hash`, the transfer ends after the headers. */
export function remoteAnswer(fetch: Fetch, { hash }: { hash: boolean }): Probe<Answer> {
  const reader = hash ? `${hashCommand('sha256')} >&3` : 'head -c 1 >/dev/null';
  return {
    script: `{ { ${transfer(fetch)} 2>&3; echo "exit $?" >&3; } | ${reader}; } 3>&1 | cat`,
    slow: true,
    parse({ stdout, stderr }) {
      const statusLine = [...stdout.matchAll(/^ *HTTP\/\S+ (\d{3}).*/gm)].at(-1);
      const code = Number(/^exit (\d+)$/m.exec(stdout)?.[1] ?? 1);
      const status = Number(statusLine?.[1] ?? (code === 0 ? 200 : -1));
      const isAnswered = status === 304 || (status === 200 && !hash);
      const complaint = stderr || [...stdout.matchAll(/^curl: .*/gm)].at(-1)?.[0];
      const fault = complaint || `${statusLine?.[0] ?? ''}\n${fetch.tool} exited with ${code}`;
      if (!isAnswered) succeeded({ code, stdout: '', stderr: fault }, 'download it');
      return { status, headers: stdout, sha256: /^([\da-f]{64}) /m.exec(stdout)?.[1] };
    },
  };
}
