import { sh } from '../../../base/shell-words.ts';
import { succeeded } from '../../../host/errors.ts';
import type { Output } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import { ModuleError } from '../../module.ts';

/** Versions by the names of their packages. */
export type Versions = ReadonlyMap<string, string>;

function versionsIn({ stdout }: Output): Versions {
  const lines = stdout.split('\n').filter((line) => line && !line.endsWith('[ignored]'));
  return new Map(lines.map((line) => line.split(' ')).map(([name = '', version = '']) => [name, version]));
}

export function pacmanPackages(pacman = 'pacman'): Probe<Versions> {
  return {
    script: sh`LC_ALL=C ${pacman} --query`,
    parse(output) {
      if (output.code === 127) throw new ModuleError(`This host has no ${pacman}`, { mend: 'Use `package`.' });
      // pacman also exits with 1 when it has nothing to list.
      if (/^error/m.test(output.stderr)) succeeded(output, 'list the installed packages');
      return versionsIn(output);
    },
  };
}

/** The installed packages of which the lists have a newer version. */
export function outdated(pacman: string): Probe<Versions> {
  return { script: sh`LC_ALL=C ${pacman} --query --upgrades`, parse: versionsIn };
}

/** A digest of all that the lists offer. */
export function offers(pacman: string): Probe<string> {
  return { script: sh`${pacman} --sync --list | cut -d ' ' -f 1-3 | sha256sum`, parse: ({ stdout }) => stdout };
}

/** The packages that a name stands for: a group's members, or the package that provides it. None if it is unknown. */
export function packagesFor(pacman: string, name: string): Probe<Versions> {
  const options = ['--sync', '--nodeps', '--nodeps', '--noconfirm', '--print-format', '%n %v'];
  return {
    script: sh`LC_ALL=C ${pacman} ${options} -- ${name}`,
    parse: (output) => (output.code === 0 ? versionsIn(output) : new Map()),
  };
}

export const isFile = (name: string) => /\.pkg\.tar(?:\.\w+)?$/.test(name);

/** A file is named NAME-VERSION-RELEASE-ARCH.pkg.tar.*. */
export function packageInFile(path: string): Versions {
  const [, name, version = ''] = /([^/]+)-([^/-]+-[^/-]+)-[^/-]+$/.exec(path) ?? [];
  return new Map([[name ?? path, version]]);
}
