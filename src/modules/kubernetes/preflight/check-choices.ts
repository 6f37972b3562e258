import { scalarText } from '../../../template/filters/kubeadm.ts';
import { repr, str } from '../../../template/python/str.ts';
import type { Scope } from '../../../template/scope.ts';
import { isDict, type Value } from '../../../template/value.ts';
import { wantedMarks } from '../labels/marks.ts';
import type { Unmet } from './problem.ts';

/** The kubelet's flags that Slipway sets, each with the variable that it follows. */
const OWN_FLAGS = new Map([
  ['node-ip', 'node_address'],
  ['hostname-override', 'node_name'],
  ['pod-infra-container-image', 'pause_image'],
  ['register-with-taints', 'node_taints'],
]);

/** What is wrong with a node's labels, taints and kubelet flags. */
export function checkChoices(scope: Scope): Unmet[] {
  return [...wantedMarks(scope).faults, ...checkKubeletFlags(scope.get('kubelet_extra_args') ?? null)];
}

function checkKubeletFlags(flags: Value): Unmet[] {
  if (flags === null) return [];
  if (!isDict(flags)) {
    return [{ message: `kubelet_extra_args is ${repr(flags)}, not a dictionary`, mend: 'Write it as `{ v: 2 }`.' }];
  }
  return [...flags].flatMap(([key, value]) => {
    const name = str(key);
    const fault = (mend: string) => [{ message: `kubelet_extra_args cannot have ${name}: ${repr(value)}`, mend }];
    if (OWN_FLAGS.has(name)) return fault(`Set ${OWN_FLAGS.get(name)} instead.`);
    if (name.startsWith('container-runtime')) return fault('Every node runs containerd, at its usual socket.');
    if (!/^[a-z][\w-]*$/.test(name)) return fault("Give the flag's name alone, without dashes before it.");
    // kubeadm writes all flags into one environment variable, which systemd splits into words.
    const isOneWord = /^[^\s"'\\]*$/.test(scalarText(value) ?? ' ');
    return isOneWord ? [] : fault('A value is one word, without quotes. kubelet_config takes any other.');
  });
}
