import { checkPrune } from './check.ts';
import { pruneOutcome } from './outcome.ts';
import { pruneImages } from './prune.ts';
import { pruneTimer } from './timer.ts';

export const pruneModules = [checkPrune, pruneImages, pruneOutcome, pruneTimer];
