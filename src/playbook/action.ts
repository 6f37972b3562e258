import { InputError, type Origin } from '../base/errors.ts';
import { didYouMean } from '../base/suggest.ts';
import { moduleNames } from '../modules/registry.ts';
import { type Data, type DataDict, isDataDict, setOrigins, Template, trust } from '../template/data.ts';
import { str } from '../template/python/str.ts';
import { Fields, sourceOf } from './fields.ts';
import { parseKeyValues } from './key-value.ts';
import { TASK } from './keywords.ts';
import type { Library } from './library.ts';
import type { Faults } from './loader.ts';
import { RETIRED_KEYWORDS } from './retired.ts';
import { STAND_INS } from './stand-ins.ts';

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

/** How playbooks chose between apt and yum before there was `package`. */
const PACKAGE_MANAGER = /^\s*\{\{\s*ansible_(pkg_mgr|facts\.pkg_mgr|facts\[['"]pkg_mgr['"]\])\s*\}\}/;

/** What a task does, in whichever of Ansible's ways it was written. */
export interface Action {
  readonly name: string;
  readonly value: Data;
  readonly origin: Origin;
}

export function actionIn(fields: Fields, library: Library, faults: Faults): Action {
  const isKnown = (name: string) => isAction(name, library);
  const keys = fields.keys().filter((key) => !TASK.includes(key) && !key.startsWith('with_'));
  const indirect = ['action', 'local_action'].filter((key) => fields.dict.has(key));
  const [key, second] = [...indirect, ...keys.filter(isKnown)];
  const strangers = keys.filter((each) => !isKnown(each));
  // With no known module, the key that is least like a keyword is the one that was meant for it.
  const meant = key ?? strangers.find((each) => !RETIRED_KEYWORDS.has(each) && !didYouMean(each, TASK)) ?? strangers[0];
  if (meant === undefined) {
    throw new InputError('This task names no module', {
      origin: fields.origin,
      mend: 'Add one, such as `command: uptime`.',
    });
  }
  for (const stranger of strangers.filter((each) => each !== meant)) {
    const mend =
      RETIRED_KEYWORDS.get(stranger) ??
      didYouMean(stranger, TASK) ??
      `If it is a parameter of ${meant}, indent it further.`;
    faults.add(fields.fault(stranger, `'${stranger}' is not supported in a task`, mend));
  }
  if (key === undefined) throw unknownAction(meant, fields.originOf(meant), library);
  if (second !== undefined)
    throw fields.fault(second, `This task has both '${key}' and '${second}'`, 'Make them two tasks.');
  const value = fields.get(key) ?? null;
  const origin = fields.originOf(key);
  return indirect.includes(key) ? namedInside(value, origin, library) : { name: shortName(key), value, origin };
}

/** `action: copy src=a dest=b`, or `action: { module: copy, src: a }`. */
function namedInside(value: Data, origin: Origin, library: Library): Action {
  const written = sourceOf(isDataDict(value) ? value.get('module') : value) ?? '';
  const [, name = '', rest = ''] = /^\s*(\S*)\s*(.*)$/s.exec(written.replace(PACKAGE_MANAGER, 'package')) ?? [];
  if (name.startsWith('{{')) {
    throw new InputError('A variable cannot choose the module', { origin, mend: 'Write a task with `when` for each.' });
  }
  if (!isAction(name, library)) throw unknownAction(name, origin, library);
  const line = { name: shortName(name), value: trust(rest, origin), origin };
  if (!isDataDict(value)) return line;
  const args = new Fields(value, 'an action', origin).variables('args');
  const beside = [...value].filter(([key]) => key !== 'module' && key !== 'args');
  const inLine = argumentsOf(line, library.find(name)?.freeForm);
  return { ...line, value: new Map([...beside, ...args, ...(isDataDict(inLine) ? inLine : [])]) };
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
  const bare = name.replace(/^.*\./, '');
  const mend = STAND_INS.get(bare) ?? didYouMean(bare, [...moduleNames(), ...STRUCTURAL, ...TASK]);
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
