import { expect, test } from 'vitest';
import { containerConfig } from '../../src/lab/container.ts';
import { layoutOf } from '../../src/lab/layout.ts';

const config = (boundingSet: bigint, hasCgroupV2 = false) =>
  containerConfig(layoutOf({}), 'node1', { boundingSet, hasCgroupV2 });

test.each([
  ['CAP_CHOWN', 0n, true],
  ['CAP_SYS_ADMIN', 21n, true],
  ['CAP_SYS_RESOURCE', 24n, true],
  ['CAP_CHECKPOINT_RESTORE', 40n, true],
  ['CAP_SYS_MODULE', 16n, false],
  ['CAP_SYS_RAWIO', 17n, false],
  ['CAP_SYS_BOOT', 22n, false],
  ['CAP_SYS_TIME', 25n, false],
])('%s, bit %s, is handed on: %s', (name, bit, isHandedOn) => {
  expect(config(1n << bit).process.capabilities.bounding).toEqual(isHandedOn ? [name] : []);
});

test("a node's cgroup is under the root on v2, and under its caller's on v1", () => {
  expect(config(0n, true).linux.cgroupsPath).toMatch(/^\/slipway-lab-\w+-node1$/);
  expect(config(0n, false).linux.cgroupsPath).toMatch(/^slipway-lab-\w+-node1$/);
});
