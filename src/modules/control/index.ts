import { assert } from './assert.ts';
import { debug } from './debug.ts';
import { fail } from './fail.ts';
import { ping } from './ping.ts';
import { setFact } from './set-fact.ts';

export const controlModules = [assert, debug, fail, ping, setFact];
