import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;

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
          include: ['test/cluster/**/*.test.ts'],
          // There is one lab on a machine.
          fileParallelism: false,
          testTimeout: 10 * MINUTE,
          hookTimeout: 40 * MINUTE,
        },
      },
    ],
  },
});
