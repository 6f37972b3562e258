import { sh } from '../../../base/shell-words.ts';
import { matchesWildcard } from '../../../base/wildcard.ts';
import { unanswered } from '../../../host/bare/bare-host.ts';
import { succeeded } from '../../../host/errors.ts';
import { type Assumption, assume, type Probe } from '../../../host/probe.ts';
import { ModuleError } from '../../module.ts';

export interface DebPackage {
  readonly name: string;
  readonly arch: string;
  /** Empty for a package that a plan has yet to install, at a version that apt will choose. */
  readonly version: string;
  /** install, hold, deinstall or purge. */
  readonly selection: string;
  /** Such as installed, config-files or half-configured. */
  readonly status: string;
  readonly section: string;
  readonly provides: readonly string[];
}

const FIELDS = ['Package', 'Architecture', 'Version', 'Status', 'Section', 'Provides'];

/** Every package that dpkg knows. */
export const debPackages: Probe<readonly DebPackage[]> = {
  script: sh`exec dpkg-query -W -f ${`${FIELDS.map((field) => `\${${field}}`).join('|')}\\n`}`,
  onBare: ({ system }) => (system.family === 'Debian' ? [] : unanswered()),
  parse(output) {
    if (output.code === 127)
      throw new ModuleError('This host has no dpkg', { mend: 'Use `package`, which also knows dnf.' });
    return succeeded(output, 'list the installed packages').split('\n').filter(Boolean).map(parsePackage);
  },
};

function parsePackage(line: string): DebPackage {
  const [name = '', arch = '', version = '', states = '', section = '', provided = ''] = line.split('|');
  const [selection = '', , status = ''] = states.split(' ');
  const provides = provided.split(', ').map((each) => each.replace(/ .*/, ''));
  // A package whose triggers are still to run is usable, and apt has nothing to install for it.
  return { name, arch, version, selection, section, provides, status: status.replace(/^triggers-.*/, 'installed') };
}

/** A package as a user names it: `name`, `name:arch`, `name=1.2*`, `name>=1.2` or `name/release`. */
export interface Spec {
  readonly text: string;
  readonly name: string;
  readonly arch?: string;
  readonly version?: string;
  readonly atLeast?: string;
}

export function parseSpec(text: string): Spec {
  const [, name, arch, operator, version] =
    /^([\w*?[][^\s:=>/]*)(?::([\w-]+))?(?:\/\S+|\s*(>?=)\s*([^\s=]+))?$/.exec(text) ?? [];
  if (!name)
    throw new ModuleError(`'${text}' does not name a package`, {
      mend: 'Write `name` or `name=version`, one to an item.',
    });
  if (operator === '>=') return { text: arch ? `${name}:${arch}` : name, name, arch, atLeast: version };
  return { text: text.replace(/\s/g, ''), name, arch, version };
}

export function isNamed(found: DebPackage, { name, arch }: Spec): boolean {
  return matchesWildcard(found.name, name) && (!arch || !found.arch || [arch, 'all'].includes(found.arch));
}

export function satisfies(found: DebPackage, spec: Spec): boolean {
  return found.status === 'installed' && isNamed(found, spec) && matchesWildcard(found.version, spec.version ?? '*');
}

export function leavesInstalled(specs: readonly Spec[]): Assumption {
  return assume(debPackages, (packages) => [
    ...packages.filter((found) => !specs.some((spec) => found.name === spec.name)),
    ...specs.map(({ name, arch = '', version, atLeast }) => {
      return {
        name,
        arch,
        version: version ?? atLeast ?? '',
        selection: 'install',
        status: 'installed',
        section: '',
        provides: [],
      };
    }),
  ]);
}

export function leavesRemoved(names: readonly string[]): Assumption {
  return assume(debPackages, (packages) => packages.filter(({ name }) => !names.includes(name)));
}
