import { InputError } from '../../base/errors.ts';
import { inScratchDirectory } from '../../host/scratch-directory.ts';
import type { ModuleContext } from '../module.ts';
import { toBoolean } from '../types.ts';

/**
 * A bundle holds no packages, so a run with one first finds out whether the host's own sources have them.
 * @param trial A script that fails if they do not, and changes nothing outside `$scratch`.
 */
export async function requireObtainable(context: ModuleContext, names: readonly string[], trial: string) {
  const { host, scope, downloads } = context;
  if (!downloads.bundle || toBoolean(scope.get('bundle_checks_packages') ?? true) === false) return;
  const script = inScratchDirectory(trial);
  if (await host.look({ script, slow: true, parse: ({ code }) => code === 0, onBare: () => true })) return;
  const message = `${scope.get('inventory_hostname')} lacks packages that its sources cannot give: ${names.join(', ')}`;
  const error = new InputError(message, {
    mend:
      'A bundle holds no OS packages. Install them first, or give the host a source that it can reach. ' +
      'If the playbook itself adds that source, set bundle_checks_packages to false.',
  });
  downloads.bundle.shortfalls.add(error);
  throw error;
}
