import { expect, test } from 'vitest';
import { quorumFault } from '../../../../src/modules/kubernetes/remove/quorum.ts';

/** h is a healthy member and d a dead one. A capital leaves. */
const votersOf = (letters) =>
  [...letters].map((letter, index) => ({
    name: `m${index + 1}`,
    isHealthy: /h/i.test(letter),
    isLeaving: /[HD]/.test(letter),
  }));

test.each(['hhH', 'hhD', 'hH', 'hHH', 'hHD', 'hhhDD', 'hhHdD', 'hhhHd', 'hhHd', 'hdd', ''])(
  '%s may go on',
  (letters) => {
    expect(quorumFault(votersOf(letters))).toBeUndefined();
  },
);

test.each([
  ['H', 'no member left'],
  ['HHD', 'no member left'],
  ['hHd', 'would lose its quorum: of the members that stay, 1 of 2 healthy, and it takes 2 (unhealthy: m3)'],
  ['hhHdd', 'would lose its quorum'],
  ['hHHHd', 'would lose its quorum'],
  ['hD', 'has lost its quorum, so no member can leave: 1 of 2 healthy, and it takes 2 (unhealthy: m2)'],
  ['hDD', 'has lost its quorum'],
  ['hhDd', 'has lost its quorum'],
])('%s is refused: %s', (letters, message) => {
  expect(quorumFault(votersOf(letters))?.message).toContain(message);
});
