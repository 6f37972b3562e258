import { accountModules } from './accounts/index.ts';
import { bundleModules } from './bundle/index.ts';
import { commandModules } from './commands/index.ts';
import { containerdModules } from './containerd/index.ts';
import { contentModules } from './content/index.ts';
import { controlModules } from './control/index.ts';
import { factModules } from './facts/index.ts';
import { fileModules } from './files/index.ts';
import { firewallModules } from './firewall/index.ts';
import { jobModules } from './jobs/index.ts';
import { kubernetesModules } from './kubernetes/index.ts';
import { kubernetesCoreModules } from './kubernetes-core/index.ts';
import type { Module } from './module.ts';
import { networkModules } from './network/index.ts';
import { packageModules } from './packages/index.ts';
import { repositoryModules } from './repositories/index.ts';
import { serviceModules } from './services/index.ts';
import { systemModules } from './system/index.ts';

export const MODULES: readonly Module[] = [
  ...accountModules,
  ...bundleModules,
  ...commandModules,
  ...containerdModules,
  ...contentModules,
  ...controlModules,
  ...factModules,
  ...fileModules,
  ...firewallModules,
  ...jobModules,
  ...kubernetesModules,
  ...kubernetesCoreModules,
  ...networkModules,
  ...packageModules,
  ...repositoryModules,
  ...serviceModules,
  ...systemModules,
];

/** ansible.builtin still answers for the modules that have moved out of it. */
const byName = new Map(
  MODULES.flatMap((module) => {
    const prefixes = [
      '',
      'ansible.builtin.',
      'ansible.legacy.',
      ...[module.collection, module.formerCollection].flatMap((collection) => (collection ? `${collection}.` : [])),
    ];
    const names = [module.name, ...(module.otherNames ?? [])];
    return prefixes.flatMap((prefix) => names.map((name) => [prefix + name, module] as const));
  }),
);

export function findModule(name: string): Module | undefined {
  return byName.get(name);
}

export function moduleNames(): string[] {
  return [...byName.keys()].filter((name) => !name.includes('.'));
}
