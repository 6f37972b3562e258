import { ensureAbsent } from '../../host/ensure.ts';
import { loads } from '../../template/python/json.ts';
import { asDict } from '../../template/python/types.ts';
import { outputFields } from '../commands/output-fields.ts';
import { defineModule, ModuleError } from '../module.ts';
import { choice, text } from '../types.ts';
import { jobFolder } from './job.ts';

/** What `timeout` exits with when it had to kill the command. */
const KILLED = 137;

export const asyncStatus = defineModule({
  name: 'async_status',
  summary: 'Asks after a task that was started with `async` and `poll: 0`.',
  parameters: () => ({
    jid: text()
      .refine((id) => /^\w[\w.]*$/.test(id), "must be a job's id")
      .describe("The task's `ansible_job_id`."),
    mode: choice('status', 'cleanup').default('status').describe('`cleanup` removes what the job left on the host.'),
  }),

  async run({ jid, mode }, { host }) {
    const folder = await jobFolder(host, jid);
    const read = async (name: string) => (await host.read(`${folder}/${name}`))?.toString();
    // In this order, so that the output is whole once there is an exit code.
    const [saved, rc, stdout, stderr = ''] = await Promise.all(['result', 'rc', 'stdout', 'stderr'].map(read));
    const job = { ansible_job_id: jid, results_file: folder, started: 1, finished: 1 };
    if (saved === undefined) throw new ModuleError('could not find job', { result: job });
    if (mode === 'cleanup') {
      await ensureAbsent(host, folder);
      return { changed: false, ansible_job_id: jid, erased: folder };
    }
    if (stdout !== undefined && !rc)
      return { ...job, finished: 0, ...outputFields({ code: 0, stdout: '', stderr: '' }), rc: undefined };

    const code = Number(rc ?? 0);
    const own = asDict(loads(saved));
    const result = {
      ...Object.fromEntries(own),
      ...(stdout === undefined ? {} : outputFields({ code, stdout, stderr })),
      ...job,
    };
    if (code !== 0) {
      const msg =
        code === KILLED ? 'The job was killed, as happens when its `async` time is up' : 'non-zero return code';
      throw new ModuleError(msg, { result: { ...result, msg } });
    }
    if (own.get('failed')) throw new ModuleError(String(own.get('msg')), { result });
    return result;
  },
});
