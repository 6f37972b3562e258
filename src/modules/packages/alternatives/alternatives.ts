import { InputError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { assume } from '../../../host/probe.ts';
import { defineModule, type ParametersOf } from '../../module.ts';
import { choice, integer, list, options, path, text } from '../../types.ts';
import { type Choice, type Group, groupNamed, settled, UPDATE_ALTERNATIVES } from './group.ts';

const alternativesParameters = () => ({
  name: text().describe('The name that several programs can stand behind.'),
  path: path().describe('One of those programs.'),
  link: path().optional().describe('The link by which it is called. A new name needs it.'),
  priority: integer().optional().describe('Where nothing is selected, the highest wins. A new program gets 50.'),
  state: choice('selected', 'present', 'auto', 'absent')
    .default('selected')
    .describe('`present` only offers the program, and `auto` also leaves the choice to the priorities.'),
  subcommands: list(options({ name: text(), path: text(), link: text() }))
    .optional()
    .describe('Other links that follow this one, each with `name`, `path` and `link`.'),
});

type Parameters = ParametersOf<typeof alternativesParameters>;

interface Step {
  readonly summary: string;
  readonly words: readonly string[];
  leaves(group: Group): Group;
}

const USUAL_PRIORITY = 50;

export const alternatives = defineModule({
  name: 'alternatives',
  collection: 'community.general',
  summary: 'Chooses which program stands behind a name such as `iptables`.',
  aliases: { slaves: 'subcommands' },
  writes: false,
  parameters: alternativesParameters,

  async run(parameters, { host }) {
    const probe = groupNamed(parameters.name);
    const steps = await stepsFor(host, await host.look(probe), parameters);
    for (const { summary, words, leaves } of steps) {
      const script = `${UPDATE_ALTERNATIVES} ${sh`${words}`}`;
      await host.perform({ kind: 'package', summary, script, leaves: [assume(probe, (now) => settled(leaves(now)))] });
    }
    return { msg: steps.map(({ summary }) => summary).join('; ') };
  },
});

async function stepsFor(host: Host, group: Group, given: Parameters): Promise<Step[]> {
  const { name, path, state } = given;
  if (state === 'absent') return group.choices.has(path) ? [withdrawal(given)] : [];
  const steps: Step[] = [];
  if (!isOffered(group.choices.get(path), given)) {
    if (!(await host.stat(path, { follow: true }))) throw new InputError(`Specified path ${path} does not exist`);
    steps.push(offer(group, given));
  }
  if (state === 'selected' && group.current !== path) {
    const leaves = (now: Group) => ({ ...now, isManual: true, current: path });
    steps.push({ summary: `select ${path} as ${name}`, words: ['--set', name, path], leaves });
  }
  if (state === 'auto' && group.isManual) {
    const leaves = (now: Group) => ({ ...now, isManual: false });
    steps.push({ summary: `choose ${name} by priority`, words: ['--auto', name], leaves });
  }
  return steps;
}

function isOffered(found: Choice | undefined, { priority, subcommands }: Parameters): boolean {
  if (!found || (priority !== undefined && priority !== found.priority)) return false;
  if (!subcommands) return true;
  const isThere = ({ name, path, link }: (typeof subcommands)[number]) =>
    found.subcommands.some((each) => each.name === name && each.path === path && (each.link ?? link) === link);
  return subcommands.length === found.subcommands.length && subcommands.every(isThere);
}

function offer(group: Group, { name, path, link = group.link, subcommands = [], ...given }: Parameters): Step {
  if (!link) throw new InputError(`The alternatives module needs the parameter 'link' to offer ${path} as ${name}`);
  const priority = given.priority ?? group.choices.get(path)?.priority ?? USUAL_PRIORITY;
  const followers = subcommands.flatMap((each) => ['--slave', each.link, each.name, each.path]);
  return {
    summary: `offer ${path} as ${name}`,
    words: ['--install', link, name, path, String(priority), ...followers],
    leaves: (now) => ({ ...now, link, choices: new Map(now.choices).set(path, { priority, subcommands }) }),
  };
}

function withdrawal({ name, path }: Parameters): Step {
  return {
    summary: `withdraw ${path} as ${name}`,
    words: ['--remove', name, path],
    leaves: (now) => ({ ...now, choices: new Map([...now.choices].filter(([each]) => each !== path)) }),
  };
}
