import { asyncStatus } from './async-status.ts';

export const jobModules = [asyncStatus];
