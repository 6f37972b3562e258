import type { Host } from '../../host/host.ts';
import { defineModule } from '../module.ts';
import { choice, list } from '../types.ts';
import { debPackages } from './apt/installed.ts';
import { rpmPackages } from './dnf/installed.ts';
import { packageManager } from './manager.ts';
import { pacmanPackages } from './pacman/queries.ts';

export const packageFacts = defineModule({
  name: 'package_facts',
  summary: 'Lists the installed packages in `ansible_facts.packages`.',
  onlyReads: true,
  givesFacts: () => ['packages'],
  parameters: () => ({
    manager: list(choice('auto', 'apt', 'rpm', 'dnf', 'dnf5', 'yum', 'pacman'))
      .default(['auto'])
      .describe('Whose packages.'),
    strategy: choice('first').default('first').describe('Of several managers, the one that the host uses is asked.'),
  }),

  async run({ manager }, { host }) {
    const chosen = manager.length === 1 && manager[0] !== 'auto' ? manager[0] : await host.look(packageManager);
    const entries = await (chosen === 'apt' ? debEntries : chosen === 'pacman' ? pacmanEntries : rpmEntries)(host);
    const packages = new Map<string, (typeof entries)[number][]>();
    for (const entry of entries) packages.set(entry.name, [...(packages.get(entry.name) ?? []), entry]);
    return { ansible_facts: { packages: Object.fromEntries(packages) } };
  },
});

async function debEntries(host: Host) {
  const installed = (await host.look(debPackages)).filter(({ status }) => status === 'installed');
  return installed.map(({ name, version, arch, section }) => ({
    name,
    version,
    arch,
    category: section,
    source: 'apt',
  }));
}

async function pacmanEntries(host: Host) {
  return [...(await host.look(pacmanPackages()))].map(([name, version]) => ({ name, version, source: 'pacman' }));
}

async function rpmEntries(host: Host) {
  return (await host.look(rpmPackages)).map((entry) => ({ ...entry, source: 'rpm' }));
}
