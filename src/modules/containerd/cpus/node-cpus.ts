import { succeeded } from '../../../host/errors.ts';
import type { Probe } from '../../../host/probe.ts';
import { type NodeCpus, parseCpus } from './cpu-list.ts';

export const ONLINE_CPUS = '/sys/devices/system/cpu/online';

/** Counting is not enough: with some offline, the numbers have gaps. */
export const nodeCpus: Probe<NodeCpus> = {
  script: `read -r list <${ONLINE_CPUS} && echo "$list"`,
  stable: true,
  parse: (output) => ({ online: parseCpus(succeeded(output, 'list the CPUs').trim()) ?? [] }),
  onBare({ stated }) {
    const count = Number(stated('processor_vcpus'));
    return count ? { online: [...Array(count).keys()] } : { online: [0, 1], isGuess: true };
  },
};
