import { sh } from '../../../base/shell-words.ts';
import { commandError, succeeded } from '../../../host/errors.ts';
import type { Host, Output } from '../../../host/host.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import { WITH_SBIN } from '../tools.ts';

/** firewalld keeps its settings twice: on disk, and in the running daemon. */
export type Configuration = 'permanent' | 'running';

/** What firewall-cmd exits with when the daemon, or D-Bus itself, is not there. */
const NO_DAEMON = [252, 36];

export const isRunning: Probe<boolean> = {
  script: `${WITH_SBIN}\nexec firewall-cmd --state`,
  parse(output) {
    if (!NO_DAEMON.includes(output.code)) succeeded(output, 'ask firewalld for its state');
    return output.code === 0;
  },
};

/** The script picks the tool, so that a plan knows it for the same probe whether or not the daemon runs by then. */
function scriptFor(configuration: Configuration, words: readonly string[]): string {
  if (configuration === 'running') return `${WITH_SBIN}\n${sh`firewall-cmd ${words}`}`;
  const offline = words.map((word) => word.replace(/^--remove-service=/, '--remove-service-from-zone='));
  return `${WITH_SBIN}
${sh`firewall-cmd --permanent ${words}`}
code=$?; case $code in ${NO_DAEMON.join('|')}) ${sh`firewall-offline-cmd ${offline}`};; *) exit $code;; esac`;
}

/** Something that firewall-cmd can ask for and set. */
export interface Setting {
  readonly query: readonly string[];
  /** Reads the answer to the query. */
  valueIn(output: Output): string;
  readonly wanted: string;
  readonly change: readonly string[];
}

/** Where the default zone has no interface and another is active, advice comes before the answer. */
export const answerIn = (stdout: string) => stdout.trim().split('\n').at(-1) ?? '';

export function yesOrNo(output: Output): string {
  const answer = answerIn(output.stdout);
  if (answer === 'yes' || answer === 'no') return answer;
  throw commandError(output, 'ask firewalld');
}

export async function ensureSetting(host: Host, configuration: Configuration, setting: Setting): Promise<void> {
  const probe = { script: scriptFor(configuration, setting.query), parse: setting.valueIn };
  if ((await host.look(probe)) === setting.wanted) return;
  await host.perform({
    kind: 'system',
    summary: sh`run firewall-cmd ${[...(configuration === 'permanent' ? ['--permanent'] : []), ...setting.change]}`,
    script: scriptFor(configuration, setting.change),
    leaves: [assume(probe, () => setting.wanted)],
  });
}
