import { SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { addressesOf, isWildcard, socketsAt } from './sockets.ts';

export interface Attempt {
  readonly address: string;
  readonly port: number;
  readonly connectSeconds: number;
  /** How long to listen to what the server says; 0 to hang up at once. */
  readonly readSeconds: number;
}

const NO_TOOL = 66;
const OPEN = 'open\n';

/** What the server said; undefined if the port is closed. */
export async function connect(host: Host, attempt: Attempt): Promise<string | undefined> {
  const { code, stdout } = await host.look({ script: connectScript(attempt), slow: true, parse: (output) => output });
  if (code === NO_TOOL) return (await isListening(host, attempt)) ? '' : undefined;
  return stdout.startsWith(OPEN) ? stdout.slice(OPEN.length) : undefined;
}

function connectScript({ address, port, connectSeconds, readSeconds }: Attempt): string {
  const seconds = connectSeconds + readSeconds;
  const listen = readSeconds > 0 ? ` && exec timeout ${readSeconds} cat <&3` : '';
  const bash = sh`timeout ${seconds} bash -c ${`exec 3<>"/dev/tcp/$0/$1" && echo open${listen}`} ${address} ${port}`;
  const url = `telnet://${address.includes(':') ? `[${address}]` : address}:${port}`;
  const curl = sh`curl --disable --silent --globoff --noproxy ${'*'} --connect-timeout ${connectSeconds} ${url}`;
  const heard = (command: string) => `said=$(${command} </dev/null); [ -z "$said" ] || printf 'open\\n%s\\n' "$said"`;
  // BusyBox's small nc has no -z, and its -w covers only connecting.
  const bounded = sh`$(has timeout && echo timeout ${seconds})`;
  // curl refuses an unknown telnet option, with 48 or 49, only once it has connected.
  const [withCurl, withNc] =
    readSeconds > 0
      ? [heard(`${curl} --max-time ${readSeconds}`), heard(`${bounded} ${sh`nc -w ${readSeconds} ${address} ${port}`}`)]
      : [
          `${curl} --max-time ${seconds} --telnet-option NONE=1 </dev/null; case $? in 0 | 48 | 49) echo open; esac`,
          sh`set -- -w ${connectSeconds} ${address} ${port}
            case $(nc -h 2>&1) in *-z*) nc -z "$@" ;; *BusyBox*) nc "$@" -e true ;; *) nc "$@" >/dev/null ;; esac </dev/null && echo open`,
        ];
  return `has() { command -v "$1" >/dev/null; }
    if has bash && has timeout; then ${bash}
    elif has curl && case $(curl --version) in *telnet*) ;; *) false ;; esac; then ${withCurl}
    elif has nc; then ${withNc}
    else exit ${NO_TOOL}; fi
    exit 0`;
}

/** A host that cannot connect can still tell of its own ports. */
async function isListening(host: Host, { address, port, readSeconds }: Attempt): Promise<boolean> {
  const addresses = await addressesOf(host, address === 'localhost' ? '127.0.0.1' : address);
  if (readSeconds > 0 || !addresses.some((each) => /^(127\.|::1$)/.test(each) || isWildcard(each)))
    throw new SlipwayError(`The host has no tool to connect to ${address}:${port} with`, {
      mend: 'Install bash, curl or nc on it.',
    });
  const listeners = (await host.look(socketsAt(port))).filter(({ state }) => state === 'LISTEN');
  return listeners.some((socket) => isWildcard(socket.address) || addresses.includes(socket.address));
}
