import { addHost } from './add-host.ts';
import { assert } from './assert.ts';
import { debug } from './debug.ts';
import { fail } from './fail.ts';
import { groupBy } from './group-by.ts';
import { includeVars } from './include-vars.ts';
import { pause } from './pause.ts';
import { ping } from './ping.ts';
import { setFact } from './set-fact.ts';
import { validateArgumentSpec } from './validate-argument-spec.ts';

export const controlModules = [
  addHost,
  assert,
  debug,
  fail,
  groupBy,
  includeVars,
  pause,
  ping,
  setFact,
  validateArgumentSpec,
];
