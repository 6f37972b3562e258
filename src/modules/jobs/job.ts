import { randomInt } from 'node:crypto';
import { sh } from '../../base/shell-words.ts';
import { expandPath } from '../../host/account.ts';
import type { Action, Command, FileChange } from '../../host/change.ts';
import { ensureDirectory } from '../../host/ensure.ts';
import { ForwardingHost } from '../../host/forwarding-host.ts';
import type { Host } from '../../host/host.ts';
import { bytesSource } from '../../host/source.ts';
import { dumps } from '../../template/python/json.ts';
import { toDict } from '../../template/value.ts';
import type { Invocation } from '../invoke.ts';

/**
 * A job is a folder on the host. `result` is what its module gave; a command that was left running adds `stdout` and
 * `stderr`, and `rc` once it has ended.
 */
export function jobFolder(host: Host, id: string): Promise<string> {
  return expandPath(host, `~/.ansible_async/${id}`);
}

interface Manner {
  readonly seconds: number;
  readonly isWaitedFor: boolean;
  /** Only a command can go on by itself. Any other module needs the controller, so it ends before the host goes on. */
  readonly isCommand: boolean;
}

export async function startJob(
  host: Host,
  call: (host: Host) => Promise<Invocation>,
  { seconds, isWaitedFor, isCommand }: Manner,
): Promise<Invocation> {
  const id = `j${randomInt(1e12)}.${process.pid}`;
  const folder = await jobFolder(host, id);
  const fields = toDict({ ansible_job_id: id, results_file: folder, started: 1, finished: Number(isWaitedFor) });
  if (isWaitedFor) {
    const { result, error } = await call(host);
    return { result: new Map([...result, ...fields]), error };
  }
  await ensureDirectory(host, folder, { mode: 0o700 });
  const { result } = await call(isCommand ? new DetachingHost(host, folder, seconds) : host);
  await host.apply({ kind: 'write', path: `${folder}/result`, source: bytesSource(dumps(result)), bookkeeping: true });
  return { result: new Map([...fields, ...toDict({ changed: true, failed: false })]) };
}

/** Leaves a command running in a session of its own, so that it outlives the connection. */
class DetachingHost extends ForwardingHost {
  constructor(
    inner: Host,
    private readonly folder: string,
    private readonly seconds: number,
  ) {
    super(inner);
  }

  apply = (change: FileChange) => this.inner.apply(change);
  perform = (action: Action) => this.inner.perform(action);

  run(command: Command) {
    const job = sh`timeout -s KILL ${this.seconds} sh "$0/script" <"$0/stdin" >"$0/stdout" 2>"$0/stderr"; echo $? >"$0/rc"`;
    const script = sh`job=${this.folder}
      cat >"$job/stdin" && printf %s ${command.script} >"$job/script" && : >"$job/stdout" || exit
      setsid sh -c ${job} "$job" </dev/null >/dev/null 2>&1 &`;
    return this.inner.run({ ...command, script });
  }
}
