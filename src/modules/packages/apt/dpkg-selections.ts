import { sh } from '../../../base/shell-words.ts';
import { assume } from '../../../host/probe.ts';
import { defineModule } from '../../module.ts';
import { choice, text } from '../../types.ts';
import { debPackages, isNamed, parseSpec } from './installed.ts';
import { lockTimeout, performInTurn } from './lock.ts';

export const dpkgSelections = defineModule({
  name: 'dpkg_selections',
  summary: 'Holds a Debian package at its version, or releases it.',
  parameters: () => ({
    name: text().describe('The package.'),
    selection: choice('install', 'hold', 'deinstall', 'purge').describe('`hold` holds it, and `install` releases it.'),
    lock_timeout: lockTimeout(),
  }),

  async run({ name, selection, lock_timeout }, context) {
    const spec = parseSpec(name);
    const found = (await context.host.look(debPackages)).find((each) => isNamed(each, spec));
    if (!found) {
      // Playbooks release their packages before every install, the first included.
      if (selection === 'hold') context.warn(`${name} is not installed, so it cannot be held. Install it first.`);
      return { changed: true, before: 'not present', after: selection };
    }
    if (found.selection !== selection) {
      const selected = assume(debPackages, (all) =>
        all.map((each) => (isNamed(each, spec) ? { ...each, selection } : each)),
      );
      const line = `${found.name}${spec.arch ? `:${spec.arch}` : ''} ${selection}`;
      const script = sh`echo ${line} | LC_ALL=C dpkg --set-selections`;
      await performInTurn(
        context,
        { kind: 'package', summary: `mark ${name} as ${selection}`, script, leaves: [selected] },
        lock_timeout,
      );
    }
    return { before: found.selection, after: selection };
  },
});
