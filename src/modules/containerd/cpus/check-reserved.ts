import type { Scope } from '../../../template/scope.ts';
import { isDict, type Value } from '../../../template/value.ts';
import type { NodeSettings } from '../../kubernetes/preflight/node-settings.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import { given } from '../spec/given.ts';
import { cpusOf } from './cpu-list.ts';
import { nodeCpus } from './node-cpus.ts';

/** The kubelet does not start with one of these beside reserved CPUs. */
const RIVALS = [
  'kubelet_config.systemReservedCgroup',
  'kubelet_config.kubeReservedCgroup',
  'kubelet_extra_args.system-reserved-cgroup',
  'kubelet_extra_args.kube-reserved-cgroup',
];

const [OWN, FLAG, FIELD] = [
  'kubelet_reserved_cpus',
  'kubelet_extra_args.reserved-cpus',
  'kubelet_config.reservedSystemCPUs',
];

/** Holds the kubelet's reserved CPUs against the node, whichever setting gives them. */
export async function checkReservedCpus({ variables, reach }: NodeSettings): Promise<Unmet[]> {
  const isSet = (path: string) => valueAt(variables, path) !== undefined;
  const name = [OWN, FLAG, FIELD].find(isSet);
  if (!name) return [];
  const [value = null, node] = [valueAt(variables, name), await (await reach()).look(nodeCpus)];
  const faults: Unmet[] = [];
  const cpus = cpusOf(name, value, node, faults);
  if (value === 'all' || (!node.isGuess && node.online.every((cpu) => cpus?.includes(cpu))))
    faults.push({ message: `${name} leaves no CPU for pods`, mend: 'Reserve fewer than all.' });
  const rivals = name === OWN ? [FLAG, ...RIVALS] : [];
  for (const rival of rivals.filter(isSet))
    faults.push({ message: `${name} cannot be set together with ${rival}`, mend: 'Take one of them out.' });
  return faults;
}

function valueAt(variables: Scope, path: string): Value | undefined {
  const [name = '', key] = path.split('.');
  const value = given(variables.get(name));
  if (key === undefined) return value;
  return isDict(value) ? given(value.get(key)) : undefined;
}
