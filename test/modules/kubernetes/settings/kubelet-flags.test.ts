import { expect, test } from 'vitest';
import { withKubeletFlags } from '../../../../src/modules/kubernetes/settings/kubelet-flags.ts';

const file = (flags) => `KUBELET_KUBEADM_ARGS="${flags}"\n`;

test.each([
  ['--node-ip=a', {}, { v: 2, on: true }, '--node-ip=a --v=2 --on=true'],
  ['--gone=1 --node-ip=a --v=2 --vmodule=x=1', { gone: 1, v: 2 }, { v: 3 }, '--node-ip=a --vmodule=x=1 --v=3'],
  ['--node-ip=a --v=3', {}, { v: 3 }, '--node-ip=a --v=3'],
  ['', {}, { a: '$&' }, '--a=$&'],
])('%j, from %j to %j', (flags, earlier, wanted, expected) => {
  expect(withKubeletFlags(file(flags), earlier, wanted)).toBe(file(expected));
});
