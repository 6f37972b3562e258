import { sh } from '../../../base/shell-words.ts';
import type { Probe } from '../../../host/probe.ts';
import { ModuleError } from '../../module.ts';

export interface Subcommand {
  readonly name: string;
  readonly path: string;
  /** Red Hat's tool does not show it. */
  readonly link?: string;
}

export interface Choice {
  readonly priority: number;
  readonly subcommands: readonly Subcommand[];
}

/** The programs that can stand behind one name. A group that does not exist has no choices. */
export interface Group {
  readonly isManual: boolean;
  readonly link?: string;
  readonly current?: string;
  readonly choices: ReadonlyMap<string, Choice>;
}

/** With sbin, where Red Hat keeps it. */
export const UPDATE_ALTERNATIVES = 'PATH=$PATH:/usr/sbin LC_ALL=C update-alternatives';

export function groupNamed(name: string): Probe<Group> {
  return {
    script: `${UPDATE_ALTERNATIVES} ${sh`--display ${name}`}`,
    parse({ code, stdout }) {
      if (code === 127) throw new ModuleError('This host has no update-alternatives');
      return parseGroup(stdout);
    },
  };
}

function parseGroup(text: string): Group {
  const linkOf = (name: string) =>
    [...text.matchAll(/^ +slave (\S+) is (.+)/gm)].find(([, each]) => each === name)?.[2];
  const choices = [...text.matchAll(/^(\/.*) - (?:family \S+ )?priority (-?\d+)((?:\n .*)*)/gm)].map(
    ([, path = '', priority, details = '']) => {
      const lines = [...details.matchAll(/^ +(?:slave|follower) (\S+): (\/.*)/gm)];
      const subcommands = lines.map(([, name = '', target = '']) => ({ name, path: target, link: linkOf(name) }));
      return [path, { priority: Number(priority), subcommands }] as const;
    },
  );
  return {
    isManual: / - (?:status is )?manual/.test(text),
    link: /^ +link \S+ is (\/.*)/m.exec(text)?.[1],
    current: /^ +link currently points to (.+)/m.exec(text)?.[1],
    choices: new Map(choices),
  };
}

/** The group as the tool leaves it: unless a choice was made by hand, the highest priority wins. */
export function settled(group: Group): Group {
  if (group.isManual && group.choices.has(group.current ?? '')) return group;
  const [best] = [...group.choices].sort(([, one], [, other]) => other.priority - one.priority);
  return { ...group, isManual: false, current: best?.[0] };
}
