import type { Probe } from '../../host/probe.ts';
import { ModuleError } from '../module.ts';

/** Debian can have rpm as a mere tool, and Fedora dpkg: the manager is the one whose database is in use. */
export const packageManager: Probe<'apt' | 'dnf' | 'pacman'> = {
  script:
    'command -v apt-get >/dev/null && [ -s /var/lib/dpkg/status ] && echo apt || command -v dnf || command -v yum || command -v pacman',
  stable: true,
  onBare: ({ system }) => (system.family === 'Debian' ? 'apt' : 'dnf'),
  parse({ code, stdout }) {
    if (code === 0) return (['apt', 'pacman'] as const).find((name) => stdout.trim().endsWith(name)) ?? 'dnf';
    throw new ModuleError('This host has none of apt, dnf, yum and pacman', {
      mend: 'Run its package manager with `command`.',
    });
  },
};
