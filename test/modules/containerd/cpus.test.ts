import { expect, test } from 'vitest';
import { cpusOf, formatCpus, parseCpus } from '../../../src/modules/containerd/cpus/cpu-list.ts';

test('every set of eight CPUs is read back as it was written', () => {
  for (let mask = 1; mask < 256; mask++) {
    const cpus = [0, 1, 2, 3, 4, 5, 6, 7].filter((cpu) => mask & (1 << cpu));
    expect(parseCpus(formatCpus(cpus))).toEqual(cpus);
  }
});

test('a list is written in order, with each run as a range', () => {
  expect(formatCpus(parseCpus('10,7,2-3,0-2'))).toBe('0-3,7,10');
});

test.each(['', '3-1', '-1', '1-', '0,', '0, 1', '0-7:2', '1.5', '0-99999999999', '0\n'])('%j is no list', (text) => {
  expect(parseCpus(text)).toBeUndefined();
});

test('a CPU that is offline is refused, and is not among all', () => {
  const [node, faults] = [{ online: [0, 2, 3] }, []];
  expect(cpusOf('cpus', 'all', node, faults)).toEqual([0, 2, 3]);
  cpusOf('cpus', '0-2', node, faults);
  expect(faults).toMatchObject([{ message: 'cpus names CPU 1, and the node has 0,2-3 online' }]);
});
