import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;
const ON_THE_LAB = { testTimeout: 10 * MINUTE, hookTimeout: 40 * MINUTE };

export default defineConfig({
  test: {
    // The tests mostly wait for the programs that they start.
    maxWorkers: availableParallelism() + 1,
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/cluster/**'],
          isolate: false,
          testTimeout: MINUTE,
        },
      },
      {
        test: {
          name: 'cluster',
          include: ['test/cluster/*.test.ts'],
          // There is one lab on a machine, and each of these files boots it anew.
          fileParallelism: false,
          ...ON_THE_LAB,
        },
      },
      {
        test: {
          name: 'long',
          include: ['test/cluster/long/*.test.ts'],
          globalSetup: 'test/cluster/support/shared-lab.ts',
          maxWorkers: 3,
          ...ON_THE_LAB,
        },
      },
    ],
  },
});
