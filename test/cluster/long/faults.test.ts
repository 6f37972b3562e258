import { testFaults } from '../support/faults.ts';

// As in SLIPWAY_FAULT_POINTS='init-late join-late:cut'.
testFaults(process.env.SLIPWAY_FAULT_POINTS?.match(/[^\s,]+/g) ?? []);
