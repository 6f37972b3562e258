import { command } from './command.ts';
import { shell } from './shell.ts';

export const commandModules = [command, shell];
