import { cachePath } from '../../base/paths.ts';
import { openBundle } from '../../content/bundle/bundle.ts';
import type { BundleLink } from '../../content/bundle/link.ts';
import { BundleSupply } from '../../content/bundle/supply.ts';
import { Shortfalls } from '../../engine/bundle/shortfalls.ts';
import type { Project, RunOptions } from '../../engine/options.ts';
import { safeLine } from '../../report/text.ts';
import { planWithProgress } from '../planning.ts';

/** Opens a bundle for the rest of the process, once every byte of it has been checked. */
export async function supplyFrom(file: string, env: NodeJS.ProcessEnv): Promise<BundleLink> {
  const bundle = await openBundle(file);
  process.once('beforeExit', () => bundle.close());
  await bundle.verify();
  return new BundleSupply(bundle, cachePath(env, 'downloads'));
}

/** Plans the run against its real hosts, and throws if it would ask for what neither the bundle nor they can give. */
export async function requireComplete(bundle: BundleLink, project: Project, options: Partial<RunOptions>) {
  const shortfalls = new Shortfalls(bundle);
  const { plan } = await planWithProgress(project, { ...options, bundle, listener: (event) => shortfalls.hear(event) });
  shortfalls.throwIfAny();
  // Any other failure is for the run to report, with its own exit code.
  for (const { task, hosts } of plan.failures)
    console.error(safeLine(`[WARNING]: On ${hosts.join(', ')}, the bundle could be checked only as far as '${task}'.`));
}
