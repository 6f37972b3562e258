import assert from 'node:assert/strict';
import type fc from 'fast-check';
import { SlipwayError } from '../../src/base/errors.ts';

/** What must hold of every input. It runs no command, lookup or connection. */
export interface Property<Input = unknown> {
  readonly inputs: fc.Arbitrary<Input>;
  check(input: Input): void;
}

export type Target = Readonly<Record<string, Property>>;

export function property<Input>(inputs: fc.Arbitrary<Input>, check: (input: Input) => void): Property<Input> {
  return { inputs, check };
}

/** The result, or undefined if the input is refused in Slipway's own words. Any other error is a finding. */
export function unlessRefused<T>(work: () => T, { located = false } = {}): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SlipwayError)) throw error;
    if (located) assert.ok(error.origin?.line, `No file and line: ${error.message}`);
    return undefined;
  }
}
