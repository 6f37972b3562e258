import { posix } from 'node:path';
import { ROOT_RECEIPTS } from '../../../content/receipts.ts';
import { expandPath } from '../../../host/account.ts';
import type { Host } from '../../../host/host.ts';
import { HAS_RUNTIME_CLASSES, REGISTRY_RECEIPTS, RUNTIME_PACKAGES, RUNTIME_RECEIPTS } from '../paths.ts';

/** What earlier runs have added to containerd, and a later one may have to take away. */
export interface RuntimeSurvey {
  readonly hasRegistries: boolean;
  readonly hasRuntimes: boolean;
  readonly hasRuntimeClasses: boolean;
  readonly hasRuntimePackages: boolean;
}

export async function surveyRuntime(host: Host, chosenReceipts: string | undefined): Promise<RuntimeSurvey> {
  const receipts = chosenReceipts ? await expandPath(host, chosenReceipts) : ROOT_RECEIPTS;
  const [registries, runtimes, classes, packages] = await Promise.all([
    host.stat(posix.join(receipts, REGISTRY_RECEIPTS)),
    host.stat(posix.join(receipts, RUNTIME_RECEIPTS)),
    host.stat(HAS_RUNTIME_CLASSES),
    host.stat(RUNTIME_PACKAGES),
  ]);
  return {
    hasRegistries: registries !== undefined,
    hasRuntimes: runtimes !== undefined,
    hasRuntimeClasses: classes !== undefined,
    hasRuntimePackages: packages !== undefined,
  };
}
