import type { ParametersOf } from '../../module.ts';
import { choice, flag, integer, list, text } from '../../types.ts';
import { updateParameters } from './lists.ts';

export const aptParameters = () => ({
  name: list(text())
    .default([])
    .describe('The packages, each as `name`, `name=version` or `name>=version`; `*` is a wildcard.'),
  state: choice('present', 'absent', 'latest', 'fixed')
    .default('present')
    .describe('`fixed` also mends broken dependencies.'),
  deb: text().optional().describe('A .deb file to install: a path on the host, or a URL.'),
  upgrade: choice('no', 'yes', 'safe', 'full', 'dist')
    .default('no')
    .describe('Upgrade all; `full` and `dist` may remove packages.'),
  update_cache: flag()
    .optional()
    .describe('Update the lists first. Left out, they are updated only if they lack a package.'),
  cache_valid_time: integer().default(0).describe('Update the lists only if they are older than this many seconds.'),
  purge: flag().default(false).describe('Remove configuration files with their packages.'),
  autoremove: flag().default(false).describe('Remove dependencies that nothing needs any more.'),
  autoclean: flag().default(false).describe('Delete downloaded packages that are out of date.'),
  clean: flag().default(false).describe('Delete all downloaded packages.'),
  only_upgrade: flag().default(false).describe('Skip packages that are not installed.'),
  install_recommends: flag()
    .optional()
    .describe("Also install what the packages recommend. Left out, the host's setting holds."),
  default_release: text().optional().describe('The release to prefer, as with `apt-get -t`.'),
  allow_downgrade: flag().default(false).describe('Let an older version replace a newer one.'),
  allow_change_held_packages: flag().default(false).describe('Let held packages change.'),
  allow_unauthenticated: flag().default(false).describe('Install packages whose signatures cannot be checked.'),
  force: flag().default(false).describe('All three `allow_` parameters at once.'),
  fail_on_autoremove: flag().default(false).describe('Fail rather than remove any package.'),
  force_apt_get: flag().optional().describe('Accepted from other playbooks: apt-get is always what runs.'),
  dpkg_options: list(text())
    .default(['force-confdef', 'force-confold'])
    .describe("dpkg's options, without their dashes."),
  policy_rc_d: integer()
    .optional()
    .describe('What policy-rc.d answers during this task; 101 keeps services from starting.'),
  ...updateParameters(),
});

export type AptParameters = ParametersOf<typeof aptParameters>;
