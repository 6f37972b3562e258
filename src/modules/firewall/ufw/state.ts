import { sh } from '../../../base/shell-words.ts';
import { succeeded } from '../../../host/errors.ts';
import type { Probe } from '../../../host/probe.ts';
import { WITH_SBIN } from '../tools.ts';

export interface Firewall {
  /** What `ufw status verbose` says. */
  readonly status: string;
  readonly isActive: boolean;
  /** From its configuration files, which hold also while it is off. */
  readonly settings: Readonly<Record<string, string>>;
  /** What a plan has done: the rules that it added, each with its comment, or deleted, and whether it dropped all others. */
  readonly foreseen: ReadonlyMap<string, string | false>;
  readonly isEmptied?: boolean;
}

const BREAK = '=== slipway ===\n';
const ECHO_BREAK = sh`echo ${BREAK.trim()}`;

export const ufwScript = (words: readonly string[]) => `${WITH_SBIN}\n${sh`ufw ${words}`}`;

export const firewall: Probe<Firewall> = {
  script: `${ufwScript(['status', 'verbose'])} && ${ECHO_BREAK} && cat /etc/default/ufw /etc/ufw/ufw.conf`,
  parse(output) {
    const [status = '', files = ''] = succeeded(output, 'ask ufw for its status').split(BREAK);
    const settings = [...files.matchAll(/^(\w+)=["']?(\w*)/gm)].map(([, name, value]) => [name, value]);
    return {
      status: status.trimEnd(),
      isActive: status.startsWith('Status: active'),
      settings: Object.fromEntries(settings),
      foreseen: new Map(),
    };
  },
};

export interface Numbering {
  readonly lastIpv4: number;
  readonly last: number;
}

export const numbering: Probe<Numbering> = {
  script: ufwScript(['status', 'numbered']),
  parse(output) {
    const rules = succeeded(output, "list ufw's rules").match(/^\[ *\d+\].*/gm) ?? [];
    return { last: rules.length, lastIpv4: rules.findLastIndex((rule) => !/\(v6\)|[\da-f]:[\da-f]*:/.test(rule)) + 1 };
  },
};

/** Whether a command would change the rules. A dry run prints each file of rules that it would write. */
export function wouldChange(words: readonly string[]): Probe<boolean> {
  const files = ['/etc/ufw/user.rules', '/etc/ufw/user6.rules'].map((file) => `${ECHO_BREAK} && cat ${file}`);
  return {
    script: [ufwScript(['--dry-run', ...words]), ...files].join(' && '),
    parse(output) {
      const [tried = '', ipv4 = '', ipv6 = ''] = succeeded(output, sh`run ufw ${words}`).split(BREAK);
      const written = tried.split(/^\*filter$/m).slice(1);
      return written.some((file) => rulesIn(file) !== rulesIn(file.includes(':ufw6-') ? ipv6 : ipv4));
    },
  };
}

const rulesIn = (file: string) => file.match(/^### tuple ###.*/gm)?.join('\n');
