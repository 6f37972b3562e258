import { moduleArguments } from './targets/arguments.ts';
import { framing } from './targets/framing.ts';
import { inventory } from './targets/inventory.ts';
import { patterns } from './targets/patterns.ts';
import { templates } from './targets/templates.ts';

export const TARGETS = { inventory, patterns, arguments: moduleArguments, templates, framing };
