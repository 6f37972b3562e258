import { str } from '../../../template/python/str.ts';
import type { Scope } from '../../../template/scope.ts';
import { isDict, type Value } from '../../../template/value.ts';
import type { NodeSettings } from '../../kubernetes/preflight/node-settings.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import { checkExecSupport } from '../cpus/exec-cpus.ts';
import { checkPrograms } from './check-programs.ts';
import { given } from './given.ts';
import { TUNING_VARIABLES, wantedTuning } from './tuning.ts';

/** What is wrong with a node's hooks and containerd's CPU lists. */
export async function checkTuning({ variables, reach }: NodeSettings): Promise<Unmet[]> {
  const used = TUNING_VARIABLES.find((name) => given(variables.get(name)) !== undefined);
  if (!used) return [];
  const host = await reach();
  const { hooks, execCpus, faults } = await wantedTuning(variables, host);
  const rivals = ['containerd_cri_config', 'containerd_config'].filter((name) => givesBaseSpec(variables.get(name)));
  return [
    ...faults,
    ...(await checkPrograms(hooks, host)),
    ...(execCpus ? checkExecSupport(runtimeVersions(variables)) : []),
    ...rivals.map((name) => ({
      message: `${name} gives runc a base_runtime_spec, in place of the one that ${used} needs`,
      mend: 'Take one of them out.',
    })),
  ];
}

function givesBaseSpec(table: Value | undefined): boolean {
  if (!isDict(table)) return false;
  const runc = table.get('runc');
  return (isDict(runc) && runc.has('base_runtime_spec')) || [...table.values()].some(givesBaseSpec);
}

function runtimeVersions(variables: Scope) {
  const versions = variables.get('versions');
  const wanted = (program: string) => (isDict(versions) ? str(versions.get(program) ?? '') : undefined);
  return { containerd: wanted('containerd'), runc: wanted('runc') };
}
