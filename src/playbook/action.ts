import { InputError, type Origin } from '../base/errors.ts';
import { didYouMean } from '../base/suggest.ts';
import { moduleNames } from '../modules/registry.ts';
import { type Data, type DataDict, isDataDict, setOrigins, Template, trust } from '../template/data.ts';
import { str } from '../template/python/str.ts';
import { type Fields, sourceOf } from './fields.ts';
import { parseKeyValues } from './key-value.ts';
import { TASK } from './keywords.ts';
import type { Library } from './library.ts';

/** Actions that shape the play rather than run on a host. */
const STRUCTURAL = ['import_role', 'import_tasks', 'include', 'include_role', 'include_tasks', 'meta'];

/** The only words that are taken out of a free-form command: any other `a=b` belongs to the command. */
const COMMAND_OPTIONS = [
  'chdir',
  'creates',
  'executable',
  'removes',
  'stdin',
  'stdin_add_newline',
  'strip_empty_ends',
  'warn',
];

/** What a task does, in whichever of Ansible's ways it was written. */
export interface Action {
  readonly name: string;
  readonly value: Data;
  readonly origin: Origin;
}

export function actionIn(fields: Fields, library: Library): Action {
  const isKnown = (name: string) => isAction(name, library);
  const keys = fields.keys().filter((key) => !TASK.includes(key) && !key.startsWith('with_'));
  const indirect = ['action', 'local_action'].filter((key) => fields.dict.has(key));
  const [key, second] = [...indirect, ...keys.filter(isKnown)];
  const stranger = keys.find((each) => !isKnown(each));
  if (key === undefined) {
    if (stranger !== undefined) throw unknownAction(stranger, fields.originOf(stranger), library);
    throw new InputError('This task names no module', {
      origin: fields.origin,
      mend: 'Add one, such as `command: uptime`.',
    });
  }
  if (second !== undefined)
    throw fields.fault(second, `This task has both '${key}' and '${second}'`, 'Make them two tasks.');
  if (stranger !== undefined) {
    const mend = didYouMean(stranger, TASK) ?? `If it is a parameter of ${key}, indent it further.`;
    throw fields.fault(stranger, `'${stranger}' is not supported in a task`, mend);
  }
  const value = fields.get(key) ?? null;
  const origin = fields.originOf(key);
  return indirect.includes(key) ? namedInside(value, origin, library) : { name: shortName(key), value, origin };
}

/** `action: copy src=a dest=b`, or `action: { module: copy, src: a }`. */
function namedInside(value: Data, origin: Origin, library: Library): Action {
  const written = sourceOf(isDataDict(value) ? value.get('module') : value) ?? '';
  const [, name = '', rest = ''] = /^\s*(\S*)\s*(.*)$/s.exec(written) ?? [];
  if (!isAction(name, library)) throw unknownAction(name, origin, library);
  const args = isDataDict(value) ? new Map([...value].filter(([key]) => key !== 'module')) : trust(rest, origin);
  return { name: shortName(name), value: args, origin };
}

function shortName(name: string): string {
  return name.replace(/^ansible\.(builtin|legacy)\./, '');
}

function isAction(name: string, library: Library): boolean {
  return STRUCTURAL.includes(shortName(name)) || library.find(name) !== undefined;
}

function unknownAction(name: string, origin: Origin, library: Library): InputError {
  const foreign = library.foreignFile(name);
  if (foreign) {
    return new InputError(`The module '${name}' is ${foreign}, and Slipway runs only modules in JavaScript`, {
      origin,
      mend: 'Write it again as docs/own-modules.md shows, or call it with `script`.',
    });
  }
  const mend = didYouMean(name.replace(/^.*\./, ''), [...moduleNames(), ...STRUCTURAL, ...TASK]);
  return new InputError(`The module '${name}' is not supported`, {
    origin,
    mend: mend ?? 'docs/modules.md lists those that are.',
  });
}

/** An action's arguments as a dict, or as a template that will give one. */
export function argumentsOf({ name, value, origin }: Action, freeForm: string | undefined): DataDict | Template {
  if (value === null) return new Map();
  if (isDataDict(value)) return value;
  if (Array.isArray(value))
    throw new InputError(`The arguments of ${name} are a list`, { origin, mend: 'Take the dashes away.' });
  const text = value instanceof Template ? value.source : str(value);
  const { pairs, rest } = parseKeyValues(text, (key) => freeForm !== 'cmd' || COMMAND_OPTIONS.includes(key));
  // Text that was marked !unsafe stays text.
  const asWritten = (part: string) => (value instanceof Template ? trust(part, origin) : part);
  const args: DataDict = new Map([...pairs].map(([key, part]) => [key, asWritten(part)]));
  setOrigins(args, origin, new Map());
  if (rest.trim() === '') return args;
  if (freeForm) return args.set(freeForm, asWritten(freeForm === 'cmd' ? rest : rest.trim()));
  if (value instanceof Template && pairs.size === 0) return value;
  throw new InputError(`'${rest.trim()}' is not an argument of ${name}`, {
    origin,
    mend: 'Write each as key=value, with quotes around a value that has spaces.',
  });
}
