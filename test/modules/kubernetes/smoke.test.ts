import { expect, test } from 'vitest';
import { smokePods } from '../../../src/modules/kubernetes/smoke/smoke-pods.ts';
import { smokeTraffic } from '../../../src/modules/kubernetes/smoke/smoke-traffic.ts';
import { runModule } from '../../support/module.ts';

/** A control plane on which `answer` stands in for kubectl. */
function controlPlane(answer) {
  const scripts = [];
  const look = async ({ script }) => {
    scripts.push(script);
    return { code: 0, stdout: '', stderr: '', ...answer(script) };
  };
  return { scripts, host: { look, run: look } };
}

const podsOn = (count) =>
  Array.from({ length: count }, (_, index) => ({ name: `p${index}`, node: `n${index}`, address: `10.244.${index}.2` }));
const served = (script) => ({ stdout: `n${/10\.244\.(\d+)/.exec(script)[1]}\n` });

test('each pod asks one other, in a ring', async () => {
  const { scripts, host } = controlPlane(served);
  const { answered } = await runModule(smokeTraffic, { check: 'pods', pods: podsOn(50) }, { host });
  expect([scripts.length, answered[0], answered[49]]).toEqual([50, 'n0 to n1 (10.244.1.2)', 'n49 to n0 (10.244.0.2)']);
});

test.each([
  [{ code: 143, stderr: 'command terminated with exit code 143\n' }, 'no answer in 5 s'],
  [{ code: 1, stderr: 'wget: No route to host\ncommand terminated with exit code 1\n' }, 'wget: No route to host'],
  [{ stdout: 'n1\n' }, 'something else answered'],
])('a fetch that gives %j names its nodes', async (output, reason) => {
  const { host } = controlPlane((script) => (script.includes('exec p1') ? output : served(script)));
  const { msg } = await runModule(smokeTraffic, { check: 'pods', pods: podsOn(3), timeout: 0 }, { host });
  expect(msg.split('\n').filter((line) => line.startsWith('  '))).toEqual([`  n1 to n2 (10.244.2.2): ${reason}`]);
});

test('only the pods without an answer ask again', async () => {
  const { scripts, host } = controlPlane(() => (scripts.length === 1 ? { code: 1 } : { stdout: 'n2\n' }));
  const { answered } = await runModule(smokeTraffic, { check: 'dns', address: 'smoke', pods: podsOn(3) }, { host });
  expect([answered.length, scripts.length]).toEqual([3, 4]);
});

test.each([
  [
    { containerStatuses: [{ state: { waiting: { reason: 'ErrImagePull', message: 'not found' } } }] },
    'ErrImagePull: not found',
  ],
  [{ phase: 'Pending', conditions: [{ message: 'Too many pods' }] }, 'Pending: Too many pods'],
])('a pod that does not start says why: %j', async (status, reason) => {
  const items = [{ metadata: { name: 'slipway-smoke-1' }, status }];
  const { host } = controlPlane(() => ({ stdout: JSON.stringify({ items }) }));
  const { msg } = await runModule(smokePods, { nodes: ['n0'], timeout: 0 }, { host });
  expect(msg).toContain(`n0: ${reason}`);
});
