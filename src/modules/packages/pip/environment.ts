import { posix } from 'node:path';
import { quote, sh, splitWords } from '../../../base/shell-words.ts';
import { succeeded } from '../../../host/errors.ts';
import type { Host, Output } from '../../../host/host.ts';
import { type Assumption, assume, type Probe } from '../../../host/probe.ts';
import { ModuleError } from '../../module.ts';
import type { PipParameters } from './parameters.ts';
import { canonicalName, type Versions } from './requirements.ts';

/** Where one task's packages go: a virtual environment, or the Python of the system. */
export class Environment {
  /** The words that call its pip. */
  readonly pip: readonly string[];
  private readonly directory: string | undefined;

  constructor(
    private readonly host: Host,
    private readonly given: PipParameters,
  ) {
    const { virtualenv, chdir = '', executable } = given;
    this.directory = virtualenv && (posix.isAbsolute(virtualenv) ? virtualenv : posix.join(chdir, virtualenv));
    this.pip = virtualenv ? [posix.join(virtualenv, 'bin/pip3')] : executable ? [executable] : ['python3', '-m', 'pip'];
  }

  /** What is installed, once a virtual environment that was missing has been made. */
  async open(): Promise<{ installed: Versions; creation?: Output }> {
    const installed = await this.host.look(this.packages);
    if (installed) return { installed };
    const creation = await this.host.perform({
      kind: 'package',
      summary: `make the virtual environment ${this.directory}`,
      script: this.script(this.creationCommand()),
      leaves: [assume(this.packages, () => new Map())],
    });
    return { installed: (await this.host.look(this.packages)) ?? new Map(), creation };
  }

  leaves(update: (installed: Versions) => Versions): Assumption {
    return assume(this.packages, (installed) => update(installed ?? new Map()));
  }

  script(command: string): string {
    const { chdir, umask, break_system_packages } = this.given;
    const steps = [
      'export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_NO_INPUT=1',
      break_system_packages && 'export PIP_BREAK_SYSTEM_PACKAGES=1',
      umask && sh`umask ${umask}`,
      chdir && sh`cd -- ${chdir}`,
    ];
    return [...steps, command].filter(Boolean).join(' && ');
  }

  /** Undefined while the virtual environment is missing. */
  private get packages(): Probe<Versions | undefined> {
    const { directory } = this;
    const pip = directory ? [posix.join(directory, 'bin/pip3')] : this.pip;
    const guard = directory ? sh`[ -e ${posix.join(directory, 'bin/activate')} ] || exit ${MISSING}; ` : '';
    return {
      script: guard + sh`${pip} list --format=freeze --disable-pip-version-check`,
      slow: true,
      onBare: () => (directory ? undefined : new Map()),
      parse: parsePackages,
    };
  }

  private creationCommand(): string {
    const { virtualenv = '', virtualenv_command, virtualenv_python: python, virtualenv_site_packages } = this.given;
    const rest = [...(virtualenv_site_packages ? ['--system-site-packages'] : []), virtualenv];
    const withPython = [...(python ? ['-p', python] : []), ...rest];
    if (virtualenv_command) return [...splitWords(virtualenv_command), ...withPython].map(quote).join(' ');
    return sh`if command -v virtualenv >/dev/null; then virtualenv ${withPython}; else ${python ?? 'python3'} -m venv ${rest}; fi`;
  }
}

const MISSING = 66;

function parsePackages(output: Output): Versions | undefined {
  if (output.code === MISSING) return undefined;
  if (output.code === 127 || output.stderr.includes('No module named pip')) {
    throw new ModuleError('This host has no such pip', { mend: 'Install python3-pip first, or check `executable`.' });
  }
  const lines = succeeded(output, "list Python's packages").matchAll(/^(\S+?)===?(\S+)/gm);
  return new Map([...lines].map(([, name = '', version = '']) => [canonicalName(name), version]));
}
