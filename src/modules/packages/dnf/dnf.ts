import { InputError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { type Assumption, assume, type Probe } from '../../../host/probe.ts';
import { defineModule, type ModuleContext } from '../../module.ts';
import { requireObtainable } from '../obtainable.ts';
import {
  isNamed,
  leavesInstalled,
  leavesRemoved,
  providersOf,
  type RpmPackage,
  rpmPackages,
  transaction,
} from './installed.ts';
import { type DnfParameters, dnfOptions, dnfParameters } from './parameters.ts';

export const dnf = defineModule({
  name: 'dnf',
  otherNames: ['yum', 'dnf5'],
  summary: 'Installs, upgrades and removes RPM packages.',
  aliases: { pkg: 'name', 'expire-cache': 'update_cache' },
  parameters: dnfParameters,

  async run(parameters, context) {
    const { host } = context;
    const { state, autoremove, update_cache, update_only } = parameters;
    const specs = parameters.name.map((each) => each.trim()).filter(Boolean);
    const option = specs.find((spec) => spec.startsWith('-'));
    if (option) throw new InputError(`'${option}' does not name a package`);
    const tool = new Dnf(context, parameters);

    if (specs.length === 0) {
      if (autoremove) await tool.changeIfNeeded('autoremove', []);
      else if (update_cache) await tool.change('makecache', []);
    } else if (state === 'absent' || state === 'removed') await remove(host, tool, specs);
    else if (state !== 'latest') await install(host, tool, specs, parameters.allow_downgrade);
    else if (specs.join() === '*') await tool.changeIfNeeded('upgrade', []);
    else {
      const { present } = await sortOut(host, specs);
      if (!update_only) await install(host, tool, specs, parameters.allow_downgrade);
      if (present.length > 0) await tool.changeIfNeeded('upgrade', present);
    }
    // Fresh metadata is not a change.
    const changed = tool.before !== undefined && (specs.length > 0 || autoremove);
    const results = tool.before ? transaction(tool.before, await host.look(rpmPackages)) : [];
    return { changed, msg: changed ? '' : 'Nothing to do', rc: 0, results };
  },
});

/** rpm knows nothing of groups, package files and ranges of versions. */
const isForDnfToJudge = (spec: string) => /^@|\.rpm$|[<>=]/.test(spec);

async function sortOut(host: Host, specs: string[]) {
  const packages = await host.look(rpmPackages);
  const plain = specs.filter((spec) => !isForDnfToJudge(spec));
  const isThere = await Promise.all(
    plain.map(
      async (spec) => packages.some((found) => isNamed(found, spec)) || (await host.look(providersOf(spec))).length > 0,
    ),
  );
  return {
    present: plain.filter((_, index) => isThere[index]),
    missing: plain.filter((_, index) => !isThere[index]),
    unsure: specs.filter(isForDnfToJudge),
  };
}

async function install(host: Host, tool: Dnf, specs: string[], allowDowngrade: boolean): Promise<void> {
  const { missing, unsure } = await sortOut(host, specs);
  const isSkipped = await Promise.all(missing.map((spec) => !allowDowngrade && hasNewer(host, spec)));
  const wanted = missing.filter((_, index) => !isSkipped[index]);
  if (wanted.length > 0) await tool.change('install', [...wanted, ...unsure], [leavesInstalled(wanted)]);
  else if (unsure.length > 0) await tool.changeIfNeeded('install', unsure);
}

/** Asked for an older version, dnf would downgrade. */
async function hasNewer(host: Host, spec: string): Promise<boolean> {
  const [, name, version = ''] = /^(.+?)-(\d+(?:\.\d+)+)(?:-.*)?$/.exec(spec) ?? [];
  if (!name) return false;
  const packages = await host.look(rpmPackages);
  return packages.some(
    (found) => found.name === name && found.version.localeCompare(version, 'en', { numeric: true }) > 0,
  );
}

async function remove(host: Host, tool: Dnf, specs: string[]): Promise<void> {
  const packages = await host.look(rpmPackages);
  // Not what merely provides a name: containerd.io provides runc, and must outlive `runc: absent`.
  const present = specs.filter((spec) => packages.some((found) => isNamed(found, spec)));
  const unsure = specs.filter((spec) => isForDnfToJudge(spec) || spec.startsWith('/'));
  if (present.length > 0) await tool.change('remove', present, leavesRemoved(present));
  if (unsure.length > 0) await tool.changeIfNeeded('remove', unsure);
}

/** dnf, or yum where that is all there is, with one task's options. Both wait for their own lock. */
class Dnf {
  /** What was installed before the first change, if there has been one. */
  before: readonly RpmPackage[] | undefined;

  constructor(
    private readonly context: ModuleContext,
    private readonly parameters: DnfParameters,
  ) {}

  async change(verb: string, specs: string[], leaves?: Assumption[]): Promise<void> {
    const summary = specs.length > 0 ? `${verb} ${specs.join(', ')}` : `run dnf ${verb}`;
    const { host } = this.context;
    if (verb === 'install' && !specs.some((spec) => spec.endsWith('.rpm'))) {
      const trial = `${this.script('-y', verb, specs)} --downloadonly "--setopt=cachedir=$scratch"`;
      await requireObtainable(this.context, specs, trial);
    }
    this.before ??= await host.look(rpmPackages);
    await host.perform({ kind: 'package', summary, script: this.script('-y', verb, specs), leaves });
  }

  async changeIfNeeded(verb: string, specs: string[]): Promise<void> {
    // Told to answer no, dnf succeeds only when it has nothing to ask about.
    const isDone: Probe<boolean> = {
      script: this.script('--assumeno', verb, specs),
      slow: true,
      parse: ({ code }) => code === 0,
    };
    if (!(await this.context.host.look(isDone))) await this.change(verb, specs, [assume(isDone, () => true)]);
  }

  private script(answer: string, verb: string, specs: string[]): string {
    return sh`LC_ALL=C "$(command -v dnf || echo yum)" ${[answer, verb, ...dnfOptions(this.parameters), ...specs]}`;
  }
}
