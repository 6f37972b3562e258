import { InputError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import { hasWildcard } from '../../../base/wildcard.ts';
import type { Host } from '../../../host/host.ts';
import { defineModule, type ModuleContext } from '../../module.ts';
import { toolOutput } from '../tool-output.ts';
import { AptGet } from './apt-get.ts';
import { installDeb } from './deb.ts';
import {
  type DebPackage,
  debPackages,
  isNamed,
  leavesInstalled,
  leavesRemoved,
  parseSpec,
  type Spec,
  satisfies,
} from './installed.ts';
import { listsTime } from './lists.ts';
import { type AptParameters, aptParameters } from './parameters.ts';

export const apt = defineModule({
  name: 'apt',
  summary: 'Installs, upgrades and removes Debian packages.',
  aliases: {
    package: 'name',
    pkg: 'name',
    'update-cache': 'update_cache',
    'default-release': 'default_release',
    'install-recommends': 'install_recommends',
    'allow-unauthenticated': 'allow_unauthenticated',
    'allow-downgrade': 'allow_downgrade',
    'allow-downgrades': 'allow_downgrade',
    allow_downgrades: 'allow_downgrade',
  },
  parameters: aptParameters,

  async run(parameters, context) {
    const { deb, autoremove, autoclean, clean } = parameters;
    const asked = whatIsAsked(parameters);
    const aptGet = new AptGet(context, parameters);
    await aptGet.updateIfAsked();
    const [cache_update_time] = await Promise.all([
      listsTime(context.host),
      carryOut(context, aptGet, asked, parameters),
    ]);

    // As in Ansible, fresh lists are a change only when they are all that is asked for, and an emptied cache is none.
    const isOnlyUpdate = asked.specs.length === 0 && !asked.upgrade && !deb && !autoremove && !autoclean;
    const changed = aptGet.outputs.length > 0 || (isOnlyUpdate && aptGet.hasUpdated);
    if (clean) await aptGet.change('delete downloaded packages', ['clean']);
    return { changed, cache_updated: aptGet.hasUpdated, cache_update_time, ...toolOutput(aptGet.outputs) };
  },
});

interface Asked {
  readonly specs: Spec[];
  /** apt-get's words for an upgrade of everything. */
  readonly upgrade?: string[];
}

async function carryOut(context: ModuleContext, aptGet: AptGet, { specs, upgrade }: Asked, parameters: AptParameters) {
  const { state, deb, purge, autoremove, autoclean } = parameters;
  if (upgrade) await aptGet.changeIfNeeded('upgrade all packages', upgrade);
  else if (deb) await installDeb(context, aptGet, deb);
  else if (specs.length > 0 && state === 'absent') await remove(context.host, aptGet, specs, purge);
  else if (specs.length > 0) await install(context.host, aptGet, specs, parameters);
  else if (autoremove) await aptGet.changeIfNeeded('remove the packages that nothing needs', ['autoremove']);
  if (state === 'fixed') await aptGet.changeIfNeeded('mend broken dependencies', ['install']);
  if (autoclean) await aptGet.changeIfNeeded('delete outdated downloads', ['autoclean']);
}

function whatIsAsked({ name, state, deb, upgrade }: AptParameters): Asked {
  const names = name.map((each) => each.trim()).filter(Boolean);
  if ([names.length > 0, deb, upgrade !== 'no'].filter(Boolean).length > 1) {
    throw new InputError("The apt module takes only one of 'name', 'deb' and 'upgrade'");
  }
  if (deb && state !== 'present') throw new InputError("The parameter 'deb' of apt needs `state: present`");
  if (upgrade === 'full' || upgrade === 'dist') return { specs: [], upgrade: ['dist-upgrade'] };
  if (upgrade !== 'no' || (state === 'latest' && names.join() === '*'))
    return { specs: [], upgrade: ['upgrade', '--with-new-pkgs'] };
  if (names.includes('*')) throw new InputError("The package '*' stands alone, with `state: latest`");
  return { specs: names.map(parseSpec) };
}

async function install(
  host: Host,
  aptGet: AptGet,
  asked: Spec[],
  { state, only_upgrade }: AptParameters,
): Promise<void> {
  const installed = (await host.look(debPackages)).filter(({ status }) => status === 'installed');
  const specs = asked.filter((spec) => !only_upgrade || installed.some((found) => isNamed(found, spec)));
  const isMet = await Promise.all(
    specs.map(async (spec) => (await isInstalled(host, installed, spec)) || isProvided(aptGet, installed, spec)),
  );
  const unmet = specs.filter((_, index) => !isMet[index]);
  // A package without a version is at the one that apt chooses, which is the latest.
  const isLatest = (spec: Spec) => installed.some((found) => satisfies(found, spec) && found.version === '');
  const wanted = state === 'latest' ? specs.filter((spec) => unmet.includes(spec) || !isLatest(spec)) : unmet;
  if (wanted.length === 0) return;

  const words = ['install', ...wanted.map(({ text }) => text)];
  const summary = `${unmet.length > 0 ? 'install' : 'upgrade'} ${words.slice(1).join(', ')}`;
  // Only apt knows what a wildcard stands for, and what is the latest.
  if (unmet.some(({ name }) => !hasWildcard(name))) await aptGet.change(summary, words, [leavesInstalled(unmet)]);
  else await aptGet.changeIfNeeded(summary, words);
  await checkMinimums(host, unmet);
}

async function isInstalled(host: Host, packages: readonly DebPackage[], spec: Spec): Promise<boolean> {
  const found = hasWildcard(spec.name) ? undefined : packages.find((each) => satisfies(each, spec));
  if (!found || !spec.atLeast) return found !== undefined;
  return host.look({
    script: sh`dpkg --compare-versions ${found.version} ge ${spec.atLeast}`,
    parse: ({ code }) => code === 0,
  });
}

/** A name that an installed package provides is enough, unless apt has a real package of that name to install. */
async function isProvided(aptGet: AptGet, packages: readonly DebPackage[], spec: Spec): Promise<boolean> {
  if (spec.version || spec.atLeast || !packages.some(({ provides }) => provides.includes(spec.name))) return false;
  return !(await aptGet.wouldInstall(spec.text));
}

/** apt-get takes no lower bound: it installs its newest version, which may still be too old. */
async function checkMinimums(host: Host, specs: Spec[]): Promise<void> {
  for (const spec of specs.filter(({ atLeast }) => atLeast)) {
    if (await isInstalled(host, await host.look(debPackages), spec)) continue;
    throw new InputError(`The host's sources have no version of ${spec.name} from ${spec.atLeast} on`);
  }
}

async function remove(host: Host, aptGet: AptGet, specs: Spec[], purge: boolean): Promise<void> {
  const isThere = ({ status }: DebPackage) => status !== 'not-installed' && (purge || status !== 'config-files');
  const isAsked = (found: DebPackage) => specs.some((spec) => satisfies({ ...found, status: 'installed' }, spec));
  const packages = (await host.look(debPackages)).filter((found) => isThere(found) && isAsked(found));
  if (packages.length === 0) return;
  const names = packages.map(({ name }) => name);
  const words = packages.map(({ name, arch }) => (arch && arch !== 'all' ? `${name}:${arch}` : name));
  await aptGet.change(
    `${purge ? 'purge' : 'remove'} ${names.join(', ')}`,
    ['remove', ...words],
    [leavesRemoved(names)],
  );
}
