import { sh } from '../../../base/shell-words.ts';
import { matchesWildcard } from '../../../base/wildcard.ts';
import { unanswered } from '../../../host/bare/bare-host.ts';
import { succeeded } from '../../../host/errors.ts';
import { type Assumption, assume, type Probe } from '../../../host/probe.ts';
import { ModuleError } from '../../module.ts';

export type RpmPackage = { name: string; epoch: number | null; version: string; release: string; arch: string };

export const rpmPackages: Probe<readonly RpmPackage[]> = {
  script: sh`exec rpm -qa --qf ${'%{NAME} %{EPOCH} %{VERSION} %{RELEASE} %{ARCH}\\n'}`,
  onBare: ({ system }) => (system.family === 'RedHat' ? [] : unanswered()),
  parse(output) {
    if (output.code === 127)
      throw new ModuleError('This host has no rpm', { mend: 'Use `package`, which also knows apt.' });
    const lines = succeeded(output, 'list the installed packages').split('\n').filter(Boolean);
    return lines.map((line) => {
      const [name = '', epoch, version = '', release = '', arch = ''] = line.split(' ');
      return { name, epoch: epoch === '(none)' ? null : Number(epoch), version, release, arch };
    });
  },
};

/** By any of the forms that dnf takes, from `name` to `name-epoch:version-release.arch`. */
export function isNamed({ name, epoch, version, release, arch }: RpmPackage, spec: string): boolean {
  const versions = [version, `${epoch ?? 0}:${version}`].flatMap((each) => [`-${each}`, `-${each}-${release}`]);
  return ['', ...versions].some(
    (each) => matchesWildcard(name + each, spec) || matchesWildcard(`${name}${each}.${arch}`, spec),
  );
}

/** The installed packages that provide a name or a file. */
export function providersOf(spec: string): Probe<string[]> {
  return {
    script: sh`exec rpm -q --qf ${'%{NAME}\\n'} --whatprovides ${spec}`,
    onBare: () => [],
    parse: ({ code, stdout }) => (code === 0 ? stdout.split('\n').filter(Boolean) : []),
  };
}

export function leavesInstalled(specs: readonly string[]): Assumption {
  const added = specs.map((spec) => {
    const [, name = spec, version = '', release = ''] = /^(.+?)-(\d+\.[^-]*)(?:-(.+))?$/.exec(spec) ?? [];
    return { name, epoch: null, version, release, arch: '' };
  });
  return assume(rpmPackages, (packages) => [
    ...packages.filter(({ name }) => !added.some((each) => each.name === name)),
    ...added,
  ]);
}

export function leavesRemoved(specs: readonly string[]): Assumption[] {
  return [
    assume(rpmPackages, (packages) => packages.filter((found) => !specs.some((spec) => isNamed(found, spec)))),
    ...specs.map((spec) => assume(providersOf(spec), () => [])),
  ];
}

/** What came and went, in the words that playbooks look for in `results`. */
export function transaction(before: readonly RpmPackage[], after: readonly RpmPackage[]): string[] {
  const label = ({ name, epoch, version, release, arch }: RpmPackage) =>
    `${name}-${epoch ? `${epoch}:` : ''}${version}-${release}.${arch}`;
  const [old, now] = [new Set(before.map(label)), new Set(after.map(label))];
  return [
    ...[...now].filter((each) => !old.has(each)).map((each) => `Installed: ${each}`),
    ...[...old].filter((each) => !now.has(each)).map((each) => `Removed: ${each}`),
  ];
}
