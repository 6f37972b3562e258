import type { Dict } from '../../../template/value.ts';
import { checkReservedCpus } from '../../containerd/cpus/check-reserved.ts';
import { checkRegistries } from '../../containerd/registries/check.ts';
import { checkRuntimes } from '../../containerd/runtimes/check.ts';
import { checkTuning } from '../../containerd/spec/check-tuning.ts';
import type { ModuleContext } from '../../module.ts';
import { checkBackupTimer } from '../backup/check-timer.ts';
import { checkChoices } from './check-choices.ts';
import type { Node } from './node.ts';
import type { NodeSettings } from './node-settings.ts';
import type { Problem, Unmet } from './problem.ts';

const CHECKS: readonly ((settings: NodeSettings) => Unmet[] | Promise<Unmet[]>)[] = [
  ({ variables }) => checkChoices(variables),
  checkBackupTimer,
  checkTuning,
  checkReservedCpus,
  checkRegistries,
  checkRuntimes,
];

/** What is wrong with the variables that say what a node is to have. */
export async function checkNodeSettings(
  nodes: readonly Node[],
  facts: Dict | undefined,
  { fleet, conceal }: ModuleContext,
): Promise<Problem[]> {
  const found = nodes.map(async (node) => {
    const settings = { node, variables: fleet.scope(node.host, facts), reach: () => fleet.reach(node.host), conceal };
    const faults = await Promise.all(CHECKS.map((check) => check(settings)));
    return faults.flat().map((fault): Problem => ({ check: 'variables', hosts: [node.host], ...fault }));
  });
  return (await Promise.all(found)).flat();
}
