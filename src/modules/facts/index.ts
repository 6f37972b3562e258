import { setup } from './setup.ts';

export const factModules = [setup];
