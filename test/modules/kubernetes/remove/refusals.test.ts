import { expect, test } from 'vitest';
import { SlipwayError } from '../../../../src/base/errors.ts';
import { findLeaver } from '../../../../src/modules/kubernetes/remove/leavers.ts';
import { refusalOf } from '../../../../src/modules/kubernetes/remove/refusals.ts';

const address = (number) => `192.0.2.${number}`;
const machine = (number, more = {}) => ({
  host: `cp${number}`,
  name: `cp${number}`,
  address: address(number),
  isMember: true,
  cluster: 'ours',
  routes: new Map(),
  ...more,
});
const objects = [1, 2, 3].map((number) => ({ name: `cp${number}`, addresses: [address(number)] }));
const members = [1, 2, 3].map((number) => ({
  id: `id${number}`,
  name: `cp${number}`,
  peerUrl: `https://${address(number)}:2380`,
  isHealthy: true,
}));
const staying = [machine(2), machine(3)];

test.each([
  ['its name', { name: 'cp1' }, 'cp1'],
  ['its address, where the inventory has another name for it', { name: 'first', address: address(1) }, 'cp1'],
  ['no name of a host that stays', { name: 'cp2', address: address(9) }, undefined],
  ['no address that a host which stays has taken over', { name: 'old', address: address(2) }, undefined],
])('a dead machine is found by %s', (_, identity, found) => {
  const { object, member } = findLeaver(identity, { objects, members, staying });
  expect([object?.name, member?.name]).toEqual([found, found]);
});

const leaver = { host: 'cp1', isListed: true, address: address(1), object: objects[0], member: members[0] };
const departure = {
  leavers: [leaver],
  staying,
  controlPlanes: staying,
  leader: staying[0],
  etcd: { host: 'cp2' },
  members,
};
const at = (...numbers) => ({ name: 'api.example', addresses: numbers.map(address) });

test('a control plane may leave while the endpoint has another address', () => {
  expect(refusalOf(departure, at(100))).toBeUndefined();
  expect(refusalOf(departure, at(1, 2))).toBeUndefined();
  expect(refusalOf(departure, at(1))?.message).toBe('Every node finds the API at api.example, which is cp1');
});

test.each([
  [{ controlPlanes: [] }, 'No running control plane'],
  [{ leavers: [{ host: 'typo', isListed: false }] }, "'typo' is not a host"],
  [{ leavers: [{ ...leaver, machine: machine(2) }] }, 'cp1 and cp2 are the same machine'],
  [{ leavers: [{ ...leaver, machine: machine(1, { cluster: 'theirs' }) }] }, 'belongs to another cluster'],
  [{ etcd: new SlipwayError('down') }, 'quorum cannot be counted'],
  [{ etcd: { host: 'cp1' } }, 'quorum cannot be counted'],
  [{ members: members.with(2, { ...members[2], isHealthy: false }) }, 'would lose its quorum'],
])('refusal %#', (change, message) => {
  expect(refusalOf({ ...departure, ...change }, at(100))?.message).toContain(message);
});

test('a learner has no vote', () => {
  const learner = { ...members[2], isHealthy: false, isLearner: true };
  expect(refusalOf({ ...departure, members: members.with(2, learner) }, at(100))).toBeUndefined();
});
