import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SlipwayError } from '../base/errors.ts';
import type { Layout } from './layout.ts';
import type { Progress } from './progress.ts';
import { runScript, SYSTEM_PATH } from './script.ts';

/** Each package that the lab needs on the machine itself, and a program or file that shows it is there. */
const TOOLS = {
  debootstrap: 'debootstrap',
  'debian-archive-keyring': '/usr/share/keyrings/debian-archive-keyring.gpg',
  iproute2: 'ip',
  'openssh-client': 'ssh-keygen',
  runc: 'runc',
};

interface Machine {
  readonly platform: string;
  readonly arch: string;
  readonly getuid?: () => number;
}

export function checkMachine({ platform, arch, getuid }: Machine): void {
  if (platform !== 'linux' || arch !== 'x64') {
    throw new SlipwayError(`The lab needs Linux on x86-64, and this is ${platform} on ${arch}`, {
      mend: 'Run it in such a virtual machine, or aim Slipway at your own hosts with -i.',
    });
  }
  if (getuid?.() !== 0) {
    throw new SlipwayError('The lab needs root, to make namespaces and mounts', { mend: 'Run the command with sudo.' });
  }
}

export async function installTools(layout: Layout, progress: Progress): Promise<void> {
  const missing = Object.entries(TOOLS).flatMap(([name, sign]) => (isThere(sign) ? [] : [name]));
  if (missing.length === 0) return;
  const names = missing.join(', ');
  if (!isThere('apt-get')) {
    throw new SlipwayError(`The lab needs ${names}`, { mend: "Install them with this machine's package manager." });
  }
  await progress(`Install on this machine: ${names}`, () =>
    runScript(layout, ['machine/install.sh', ...missing], { job: 'install' }),
  );
}

function isThere(sign: string): boolean {
  return sign.startsWith('/') ? existsSync(sign) : SYSTEM_PATH.split(':').some((dir) => existsSync(join(dir, sign)));
}
