import type { ParametersOf } from '../../module.ts';
import { choice, flag, integer, list, text } from '../../types.ts';

export const dnfParameters = () => ({
  name: list(text())
    .default([])
    .describe('The packages: names, `name-version`, `@group`, or paths or URLs of .rpm files.'),
  state: choice('present', 'installed', 'latest', 'absent', 'removed')
    .default('present')
    .describe('What they should be.'),
  update_cache: flag().default(false).describe('Check the repositories for fresh metadata before installing.'),
  update_only: flag().default(false).describe('With `latest`, skip packages that are not installed.'),
  autoremove: flag().default(false).describe('Remove dependencies that nothing needs any more.'),
  enablerepo: list(text()).default([]).describe('Repositories to turn on for this task.'),
  disablerepo: list(text()).default([]).describe('Repositories to turn off for this task.'),
  exclude: list(text()).default([]).describe('Packages to leave alone.'),
  disable_excludes: text().optional().describe('Ignore the excludes of this repository, of `main` or of `all`.'),
  disable_gpg_check: flag().default(false).describe('Install packages whose signatures cannot be checked.'),
  allow_downgrade: flag().default(false).describe('Let an older version replace a newer one.'),
  allowerasing: flag().default(false).describe('Remove packages that are in the way.'),
  skip_broken: flag().default(false).describe('Skip packages whose dependencies cannot be met.'),
  nobest: flag().default(false).describe('Take an older version if the newest cannot be installed.'),
  security: flag().default(false).describe('With `latest`, take only security updates.'),
  install_weak_deps: flag().default(true).describe('Also install what the packages recommend.'),
  bugfix: flag().default(false).describe('With `latest`, take only updates that fix bugs.'),
  cacheonly: flag().default(false).describe('Use only what is downloaded already.'),
  sslverify: flag().default(true).describe("Check the certificates of the repositories' servers."),
  validate_certs: flag().default(true).describe('Check the certificate of a server that a package URL names.'),
  conf_file: text().optional().describe("The configuration file to use, in place of the host's."),
  enable_plugin: list(text()).default([]).describe('Plugins to turn on for this task.'),
  disable_plugin: list(text()).default([]).describe('Plugins to turn off for this task.'),
  lock_timeout: integer()
    .optional()
    .describe('Accepted from other playbooks: dnf waits for its lock as long as it takes.'),
  use_backend: text().optional().describe('Accepted from other playbooks: dnf runs if the host has it, and else yum.'),
  releasever: text().optional().describe("The release to install from, in place of the host's."),
});

export type DnfParameters = ParametersOf<typeof dnfParameters>;

export function dnfOptions(given: DnfParameters): string[] {
  const flags = {
    '--refresh': given.update_cache,
    '--nogpgcheck': given.disable_gpg_check,
    '--allowerasing': given.allowerasing,
    '--skip-broken': given.skip_broken,
    '--nobest': given.nobest,
    '--security': given.security,
    '--bugfix': given.bugfix,
    '--cacheonly': given.cacheonly,
    '--setopt=sslverify=False': !given.sslverify || !given.validate_certs,
    [`--config=${given.conf_file}`]: given.conf_file,
    '--setopt=install_weak_deps=False': !given.install_weak_deps,
    [`--setopt=disable_excludes=${given.disable_excludes}`]: given.disable_excludes,
    [`--releasever=${given.releasever}`]: given.releasever,
  };
  return [
    `--setopt=clean_requirements_on_remove=${given.autoremove ? 'True' : 'False'}`,
    ...Object.entries(flags).flatMap(([flag, isSet]) => (isSet ? [flag] : [])),
    ...given.disablerepo.map((name) => `--disablerepo=${name}`),
    ...given.enablerepo.map((name) => `--enablerepo=${name}`),
    ...given.disable_plugin.map((name) => `--disableplugin=${name}`),
    ...given.enable_plugin.map((name) => `--enableplugin=${name}`),
    ...given.exclude.map((name) => `--exclude=${name}`),
  ];
}
