import { join } from 'node:path';
import { InputError } from '../base/errors.ts';
import { type Data, trust } from '../template/data.ts';
import { parseYaml } from '../template/yaml/load.ts';
import { OUTERMOST } from './context.ts';
import { Fields } from './fields.ts';
import { Faults, type LoadOptions } from './loader.ts';
import { playIn } from './play.ts';
import type { Play } from './tree.ts';

interface Request {
  readonly pattern: string;
  readonly module: string;
  readonly args?: string;
}

/** The play of `slipway exec`, as if its playbook were in `directory`. */
export function singleTaskPlay({ pattern, module, args = '' }: Request, directory: string, options: LoadOptions): Play {
  if (args.trim() === '' && /(^|\.)(command|shell|raw|script)$/.test(module)) {
    throw new InputError(`No argument passed to ${module} module`, {
      mend: "Give the command with -a, as in -a 'uptime'.",
    });
  }
  const value = /^\s*\{\s*".*\}\s*$/s.test(args) ? parseYaml(args, '--args') : trust(args);
  const keys = new Map<string, Data>([
    ['hosts', pattern],
    ['gather_facts', false],
    ['tags', 'always'],
    ['tasks', [new Map([[module, args === '' ? null : value]])]],
  ]);
  const faults = new Faults();
  const fields = new Fields(keys, 'a play', { file: join(directory, 'slipway exec') });
  const play = playIn(fields, OUTERMOST, [], options, faults);
  faults.throwIfAny();
  return play;
}
