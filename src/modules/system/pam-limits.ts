import { posix } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { missing, open, save } from '../files/edit/edited-file.ts';
import { defineModule, type ParametersOf } from '../module.ts';
import { choice, flag, path, text } from '../types.ts';

const NO_LIMIT = /^(unlimited|infinity|-1)$/;

const parameters = () => ({
  domain: text().describe('Whom it is for: a user, `@group`, `*` or a range of ids.'),
  limit_type: choice('hard', 'soft', '-').describe('Which limit; `-` is both.'),
  limit_item: text()
    .refine((item) => /^[a-z]+$/.test(item), 'must be a word such as nofile')
    .describe('What is limited, such as `nofile`.'),
  value: text()
    .refine((value) => NO_LIMIT.test(value) || /^-?\d+$/.test(value), 'must be a number or unlimited')
    .describe('A number, or `unlimited`.'),
  use_max: flag().default(false).describe('Keep the present value if it is higher.'),
  use_min: flag().default(false).describe('Keep the present value if it is lower.'),
  comment: text().default('').describe('A comment for the line.'),
  dest: path().default('/etc/security/limits.conf').describe('The file.'),
  backup: flag().default(false).describe('First keep a copy of the file.'),
});

type Given = ParametersOf<typeof parameters>;

export const pamLimits = defineModule({
  name: 'pam_limits',
  collection: 'community.general',
  summary: 'Sets a limit of login sessions, such as the number of open files.',
  parameters,

  async run(given, { host }) {
    const { dest, backup } = given;
    if (given.use_max && given.use_min) throw new InputError('use_max and use_min are mutually exclusive');
    const [file, folder] = await Promise.all([open(host, dest), host.stat(posix.dirname(dest), { follow: true })]);
    if (!folder) throw missing(`The directory of ${dest}`);
    const lines = file.text.match(/[^\n]*\n|[^\n]+/g) ?? [];
    const updated = lines.map((line) => update(line, given));
    const msg = updated.findLast(Boolean) ?? lineOf(given, given.value, given.comment);
    const kept = lines.map((line, index) => updated[index] ?? line).join('');
    const edited = updated.some(Boolean) ? kept : kept.replace(/(?<=[^\n])$/, '\n') + msg;
    return { ...(await save(host, file, edited, msg, { backup, unsafe_writes: false })), msg };
  },
});

/** What the line becomes, if it is about this limit. */
function update(line: string, given: Given): string | undefined {
  const [setting = '', comment = ''] = line.replace(/\n$/, '').split(/#(.*)/);
  const [domain, type, item, old] = setting.trim().split(/\s+/);
  if (domain !== given.domain || type !== given.limit_type || item !== given.limit_item || !old) return undefined;
  const size = (value: string) => (NO_LIMIT.test(value) && !/^(nice|priority)$/.test(item) ? Infinity : Number(value));
  const isKept = given.use_max ? size(old) > size(given.value) : given.use_min && size(old) < size(given.value);
  return isKept || old === given.value ? line : lineOf(given, given.value, given.comment || comment);
}

function lineOf({ domain, limit_type, limit_item }: Given, value: string, comment: string): string {
  return `${[domain, limit_type, limit_item, value, ...(comment ? [`#${comment}`] : [])].join('\t')}\n`;
}
