import { afterAll, beforeAll } from 'vitest';
import { testFaults } from './support/faults.ts';
import { lab } from './support/lab.ts';

beforeAll(() => lab.up(1, { packages: true }));
afterAll(() => lab.down());

// One cluster. long/faults.test.ts has all the points.
testFaults(['init-certificates:kill', 'upload-tools:restart', 'owed-containerd']);
