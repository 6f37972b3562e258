import { randomBytes } from 'node:crypto';
import { posix } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import type { Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { refuseTogether } from '../../files/edit/lines.ts';
import { defineModule, type ParametersOf } from '../../module.ts';
import { choice, flag, path, text } from '../../types.ts';
import { fileStore, userStore } from './store.ts';
import { jobNames, type Lines, variableNames, withJob, withVariable } from './table.ts';

const oneLine = () => text().refine((value) => !value.trim().includes('\n'), 'must be one line');
const time = (unit: string) => oneLine().default('*').describe(`The ${unit}, as a crontab has it.`);

const parameters = () => ({
  name: oneLine().describe('What the job is known by, or the name of the variable.'),
  job: oneLine().optional().describe("The command, or the variable's value."),
  state: choice('present', 'absent').default('present').describe('Whether the crontab has it.'),
  user: text().optional().describe("Whose job it is; the task's user unless given."),
  minute: time('minute'),
  hour: time('hour'),
  day: time('day of the month'),
  month: time('month'),
  weekday: time('day of the week'),
  special_time: choice('reboot', 'hourly', 'daily', 'weekly', 'monthly', 'yearly', 'annually')
    .optional()
    .describe('A time by name, in place of the five fields.'),
  disabled: flag().default(false).describe('Keep the job as a comment.'),
  cron_file: path().optional().describe("A file, from /etc/cron.d, in place of the user's crontab."),
  env: flag().default(false).describe('Set a variable instead of a job.'),
  insertafter: text().optional().describe('The variable that a new one follows.'),
  insertbefore: text().optional().describe('The variable that a new one goes before.'),
  backup: flag().default(false).describe('Keep the old crontab in /tmp.'),
});

type Wanted = ParametersOf<typeof parameters>;

export const cron = defineModule({
  name: 'cron',
  summary: 'Keeps a job or a variable in a crontab.',
  aliases: { value: 'job', dom: 'day', dow: 'weekday' },
  parameters,

  async run(wanted, { host, warn }) {
    const { name, state, env, cron_file } = wanted;
    refuseContradictions(wanted);
    if (cron_file && !/^[\w-]+$/.test(posix.basename(cron_file))) {
      warn(`cron may pass over ${cron_file}: give it a name of letters, digits, - and _ only.`);
    }
    const store = await (cron_file ? fileStore(host, cron_file) : userStore(host, wanted.user));
    const before = store.text === '' ? [] : store.text.replace(/\n$/, '').split('\n');
    const after = edited(before, wanted);
    const result = { jobs: jobNames(after), envs: variableNames(after), cron_file };
    if (after.join('\n') === before.join('\n')) return result;
    const backup_file = wanted.backup ? await backUp(host, store.text) : undefined;
    const what = `${state === 'present' ? 'set' : 'remove'} the cron ${env ? 'variable' : 'job'} ${name}`;
    await store.save(after.map((line) => `${line}\n`).join(''), what);
    return { ...result, state, backup_file };
  },
});

const fieldsOf = ({ minute, hour, day, month, weekday }: Wanted) => [minute, hour, day, month, weekday];

function refuseContradictions(wanted: Wanted): void {
  const { name, env, special_time, cron_file, user } = wanted;
  refuseTogether(wanted, 'insertafter', 'insertbefore');
  if (special_time && fieldsOf(wanted).some((field) => field !== '*')) {
    throw new InputError("Give cron either 'special_time' or the fields of a time, not both");
  }
  if (env && /[\s=]/.test(name)) throw new InputError(`'${name}' is not the name of a variable`);
  if (wanted.state === 'absent') return;
  if (wanted.job === undefined) throw new InputError("The cron module needs the parameter 'job'");
  if (cron_file && !user && !env) throw new InputError("A job in a 'cron_file' needs the parameter 'user'");
  if (!env && (wanted.insertafter || wanted.insertbefore)) {
    throw new InputError("'insertafter' and 'insertbefore' of cron need `env: true`");
  }
}

function edited(lines: Lines, wanted: Wanted): Lines {
  const name = wanted.name.trim();
  const job = wanted.state === 'present' ? wanted.job?.replace(/^[\r\n]+|[\r\n]+$/g, '') : undefined;
  if (wanted.env) return withVariable(lines, name, job, wanted);
  const when = wanted.special_time ? [`@${wanted.special_time}`] : fieldsOf(wanted).map((field) => field.trim());
  const words = [...when, ...(wanted.cron_file ? [wanted.user] : []), job];
  return withJob(lines, name, job === undefined ? undefined : (wanted.disabled ? '#' : '') + words.join(' '));
}

async function backUp(host: Host, table: string): Promise<string> {
  const file = `/tmp/crontab${randomBytes(4).toString('hex')}`;
  await host.apply({ kind: 'write', path: file, source: bytesSource(table), mode: 0o600, bookkeeping: true });
  return file;
}
