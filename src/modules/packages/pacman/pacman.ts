import { sh, splitWords } from '../../../base/shell-words.ts';
import type { Host, Output } from '../../../host/host.ts';
import { type Assumption, assume } from '../../../host/probe.ts';
import { defineModule, type ParametersOf } from '../../module.ts';
import { choice, flag, list, text } from '../../types.ts';
import { toolOutput } from '../tool-output.ts';
import { isFile, offers, outdated, packageInFile, packagesFor, pacmanPackages, type Versions } from './queries.ts';

const pacmanParameters = () => ({
  name: list(text()).default([]).describe('The packages: names, groups, or paths or URLs of package files.'),
  state: choice('present', 'installed', 'latest', 'absent', 'removed')
    .default('present')
    .describe('What they should be.'),
  update_cache: flag().default(false).describe('Update the lists first.'),
  upgrade: flag().default(false).describe('Upgrade every package.'),
  force: flag().default(false).describe('Remove packages that others need, and fetch lists that seem fresh.'),
  remove_nosave: flag().default(false).describe('Keep no copy of the configuration files of removed packages.'),
  executable: text().default('pacman').describe("The program to run, which must take pacman's options."),
  extra_args: text().default('').describe('More options for installing and removing.'),
  update_cache_extra_args: text().default('').describe('More options for `update_cache`.'),
  upgrade_extra_args: text().default('').describe('More options for `upgrade`.'),
});

type Parameters = ParametersOf<typeof pacmanParameters>;

export const pacman = defineModule({
  name: 'pacman',
  collection: 'community.general',
  summary: 'Installs, upgrades and removes Arch Linux packages.',
  aliases: { package: 'name', pkg: 'name', 'update-cache': 'update_cache' },
  parameters: pacmanParameters,

  async run(parameters, { host }) {
    const { state, update_cache, upgrade } = parameters;
    const names = parameters.name.map((name) => name.trim()).filter(Boolean);
    const tool = new Pacman(host, parameters);
    const cache_updated = update_cache ? await tool.update() : undefined;
    if (upgrade) await tool.upgrade();
    if (state === 'absent' || state === 'removed') await tool.remove(names);
    else await tool.install(names);
    const packages = [...tool.touched].sort();
    return {
      changed: packages.length > 0 || cache_updated === true,
      cache_updated,
      packages,
      ...toolOutput(tool.outputs),
    };
  },
});

/** pacman, with one task's options. */
class Pacman {
  readonly outputs: Output[] = [];
  readonly touched = new Set<string>();
  private readonly program: string;

  constructor(
    private readonly host: Host,
    private readonly given: Parameters,
  ) {
    this.program = given.executable;
  }

  /** Says whether the lists changed. */
  async update(): Promise<boolean> {
    const { force, update_cache_extra_args } = this.given;
    const lists = offers(this.program);
    const before = await this.host.look(lists);
    const words = ['--sync', '--refresh', ...(force ? ['--refresh'] : []), ...splitWords(update_cache_extra_args)];
    await this.perform('update the package lists', words, [assume(lists, (digest) => `${digest}, updated`)]);
    return force || before !== (await this.host.look(lists));
  }

  async upgrade(): Promise<void> {
    const old = await this.host.look(outdated(this.program));
    if (old.size === 0) return;
    const words = ['--sync', '--sysupgrade', ...splitWords(this.given.upgrade_extra_args)];
    await this.perform('upgrade all packages', words, [assume(outdated(this.program), () => new Map())]);
    for (const name of old.keys()) this.touched.add(name);
  }

  async install(names: string[]): Promise<void> {
    const [installed, old] = await Promise.all([
      this.host.look(pacmanPackages(this.program)),
      this.given.state === 'latest' ? this.host.look(outdated(this.program)) : undefined,
    ]);
    for (const files of [false, true]) {
      const asked = names.filter((name) => isFile(name) === files);
      const isDue = ([name, version]: [string, string]) =>
        !installed.has(name) || (files ? old && installed.get(name) !== version : old?.has(name));
      const due = await Promise.all(
        asked.map(async (name) => [...(await this.resolve(name, installed))].filter(isDue)),
      );
      const targets = asked.filter((_, index) => due[index]?.length);
      await this.change('install', [files ? '--upgrade' : '--sync', '--needed'], targets, new Map(due.flat()));
    }
  }

  async remove(names: string[]): Promise<void> {
    const { force, remove_nosave } = this.given;
    const installed = await this.host.look(pacmanPackages(this.program));
    const found = await Promise.all(names.map(async (name) => [...(await this.resolve(name, installed))]));
    const present = new Map(found.flat().filter(([name]) => installed.has(name)));
    const words = ['--remove', ...(force ? ['--nodeps', '--nodeps'] : []), ...(remove_nosave ? ['--nosave'] : [])];
    await this.change('remove', words, [...present.keys()], present);
  }

  /** A name that the lists lack stands for itself, so that pacman is the one to refuse it. */
  private async resolve(name: string, installed: Versions): Promise<Versions> {
    if (isFile(name)) return packageInFile(name);
    const found = installed.has(name) ? undefined : await this.host.look(packagesFor(this.program, name));
    return found?.size ? found : new Map([[name, '']]);
  }

  private async change(verb: 'install' | 'remove', words: string[], targets: string[], packages: Versions) {
    if (targets.length === 0) return;
    const others = (all: Versions) => [...all].filter(([name]) => !packages.has(name));
    await this.perform(
      `${verb} ${[...packages.keys()].join(', ')}`,
      [...words, ...splitWords(this.given.extra_args), '--', ...targets],
      [
        assume(
          pacmanPackages(this.program),
          (all) => new Map([...others(all), ...(verb === 'install' ? packages : [])]),
        ),
        assume(outdated(this.program), (all) => new Map(others(all))),
      ],
    );
    for (const name of packages.keys()) this.touched.add(name);
  }

  private async perform(summary: string, words: string[], leaves: Assumption[]): Promise<void> {
    const script = sh`LC_ALL=C ${this.program} --noconfirm ${words}`;
    this.outputs.push(await this.host.perform({ kind: 'package', summary, script, leaves }));
  }
}
