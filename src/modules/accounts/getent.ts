import { sh } from '../../base/shell-words.ts';
import { succeeded } from '../../host/errors.ts';
import { defineModule, ModuleError } from '../module.ts';
import { flag, text } from '../types.ts';
import { DATABASES, option } from './tool.ts';

const NOT_FOUND = 'One or more supplied key could not be found in the database.';
const NO_SUCH_KEY = 2;
const FAULTS: Readonly<Record<number, string>> = {
  1: 'Missing arguments, or database unknown.',
  [NO_SUCH_KEY]: NOT_FOUND,
  3: 'Enumeration not supported on this database.',
};

export const getent = defineModule({
  name: 'getent',
  summary: "Reads one of the host's databases into the fact `getent_DATABASE`.",
  onlyReads: true,
  givesFacts: (args) => [`getent_${args.get('database')}`],
  parameters: () => ({
    database: text().describe('The database, such as `passwd`, `group` or `hosts`.'),
    key: text().optional().describe('The one entry to read.'),
    split: text().optional().describe('What stands between fields: `:` for accounts, else white space.'),
    service: text().optional().describe('The one source to ask, such as `files`.'),
    fail_key: flag().default(true).describe('Fail if there is no entry for `key`.'),
  }),

  async run({ database, key, split, service, fail_key }, { host }) {
    const file = `/etc/${database}`;
    const script = sh`exec getent ${option('-s', service)} -- ${database} ${key === undefined ? [] : [key]}`;
    // The look at the file tells a plan that an earlier change to it may change the answer.
    const [output] = await Promise.all([host.look({ script, parse: (found) => found, slow: true }), host.stat(file)]);
    const fact = `getent_${database}`;
    if (output.code === NO_SUCH_KEY && !fail_key)
      return { msg: NOT_FOUND, ansible_facts: { [fact]: { [key ?? '']: null } } };
    const fault = FAULTS[output.code];
    if (fault) throw new ModuleError(fault);
    const separator = split ?? (DATABASES.includes(file) ? ':' : undefined);
    return { ansible_facts: { [fact]: entriesOf(succeeded(output, `read the database ${database}`), separator) } };
  },
});

/** A key that comes more than once gets a list of its entries. */
function entriesOf(text: string, separator: string | undefined) {
  const entries = new Map<string, string[][]>();
  for (const line of text.match(/.+/g) ?? []) {
    const [key = '', ...fields] = separator ? line.split(separator) : line.trim().split(/\s+/);
    entries.set(key, [...(entries.get(key) ?? []), fields]);
  }
  return Object.fromEntries([...entries].map(([key, found]) => [key, found.length > 1 ? found : found[0]]));
}
