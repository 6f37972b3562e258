import { invoke } from '../invoke.ts';
import { defineModule } from '../module.ts';
import { choice, list, text } from '../types.ts';
import { apt } from './apt/apt.ts';
import { dnf } from './dnf/dnf.ts';
import { packageManager } from './manager.ts';
import { pacman } from './pacman/pacman.ts';

const MANAGERS = { apt, dnf, dnf5: dnf, yum: dnf, pacman };

export const anyPackage = defineModule({
  name: 'package',
  summary: 'Hands its parameters to `apt`, `dnf` or `pacman`, whichever the host has.',
  takesAnyParameter: true,
  parameters: () => ({
    name: list(text()).optional().describe('The packages.'),
    state: text().default('present').describe('`present`, `absent` or `latest`.'),
    use: choice('auto', 'apt', 'dnf', 'dnf5', 'yum', 'pacman').default('auto').describe('The module to use.'),
  }),

  async run({ name, state, use }, context, others) {
    const manager = use === 'auto' ? await context.host.look(packageManager) : use;
    const args = new Map([['name', name ?? null], ['state', state], ...others]);
    const { result, error } = await invoke(MANAGERS[manager], args, context);
    if (error) throw error;
    return Object.fromEntries(result);
  },
});
