import type { ParametersOf } from '../../module.ts';
import { choice, flag, list, path, text } from '../../types.ts';

export const pipParameters = () => ({
  name: list(text())
    .optional()
    .describe('The packages, each as pip takes it: a name with any bounds, a path or a URL.'),
  version: text().optional().describe('The version of the one package in `name`.'),
  requirements: text().optional().describe('A requirements file on the host.'),
  state: choice('present', 'absent', 'latest', 'forcereinstall').default('present').describe('What they should be.'),
  extra_args: text().default('').describe('More options for pip.'),
  editable: flag().default(false).describe('Install a project so that it runs from its source.'),
  break_system_packages: flag().default(false).describe("Install even where the system's package manager forbids it."),
  executable: path().optional().describe("The pip to run. Left out, it is python3's."),
  chdir: path().optional().describe('The directory to run pip in.'),
  umask: text()
    .refine((mask) => /^[0-7]{1,4}$/.test(mask), 'must be octal digits, in quotes')
    .optional()
    .describe('The umask to run pip under.'),
  virtualenv: path().optional().describe('The virtual environment to install into, which is made if it is missing.'),
  virtualenv_command: text()
    .optional()
    .describe('What makes it. Left out, virtualenv if the host has it, and else venv.'),
  virtualenv_python: text().optional().describe('The Python that a new environment gets.'),
  virtualenv_site_packages: flag().default(false).describe("Let a new environment see the system's packages."),
});

export type PipParameters = ParametersOf<typeof pipParameters>;
