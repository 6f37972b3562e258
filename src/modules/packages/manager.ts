import type { Probe } from '../../host/probe.ts';
import { ModuleError } from '../module.ts';

/** Debian can have rpm as a mere tool, and Fedora dpkg: the manager is the one whose database is in use. */
export const packageManager: Probe<'apt' | 'dnf'> = {
  script:
    'command -v apt-get >/dev/null && [ -s /var/lib/dpkg/status ] && echo apt || command -v dnf || command -v yum',
  stable: true,
  onBare: ({ system }) => (system.family === 'Debian' ? 'apt' : 'dnf'),
  parse({ code, stdout }) {
    if (code === 0) return stdout.trim() === 'apt' ? 'apt' : 'dnf';
    throw new ModuleError('This host has none of apt, dnf and yum', {
      mend: 'Run its package manager with `command`.',
    });
  },
};
