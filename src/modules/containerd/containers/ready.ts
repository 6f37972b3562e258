import { sh } from '../../../base/shell-words.ts';
import type { Probe } from '../../../host/probe.ts';
import { type ModuleContext, ModuleError } from '../../module.ts';
import { NotYet, poll } from '../../poll.ts';
import { execScript } from './exec.ts';
import { lastLines } from './observe.ts';
import type { Parameters } from './parameters.ts';
import { containersOf, type Id, logOf } from './store.ts';

type Readiness = NonNullable<Parameters['ready']>;

const SHOWN_LINES = 20;
const LISTENING = '0A';

/** Fails at once if the container ends, and either way shows the end of its log. */
export async function waitUntilReady(id: Id, pid: number, ready: Readiness, context: ModuleContext): Promise<void> {
  const { host } = context;
  const deadline = performance.now() + ready.timeout * 1000;
  const fault = await poll(ready.timeout, context, async () => {
    const secondsLeft = Math.max(1, Math.ceil((deadline - performance.now()) / 1000));
    for (const [awaited, script] of conditions(id, pid, ready, secondsLeft)) {
      if (await host.look(succeeds(script))) continue;
      const isRunning = (await containersOf(host, id.namespace)).get(id.name)?.status === 'running';
      return isRunning ? new NotYet(awaited) : `${id.name} ended before it was ready`;
    }
    return undefined;
  });
  if (fault === undefined) return;
  const message = fault instanceof NotYet ? `Waited ${ready.timeout} s for ${fault.waitingFor}` : fault;
  const logs = await host.look(lastLines(id, SHOWN_LINES));
  throw new ModuleError(message, {
    result: { logs },
    log: logs ? { title: `The log of ${id.name}`, text: logs } : undefined,
  });
}

const succeeds = (script: string): Probe<boolean> => ({ script, slow: true, parse: ({ code }) => code === 0 });

/** What is awaited, each with a script that succeeds once it holds. */
function* conditions(id: Id, pid: number, { log, port, command }: Readiness, seconds: number) {
  const { name } = id;
  if (log !== undefined) yield [`${name} to log '${log}'`, sh`grep -qF -e ${log} ${logOf(id)}`] as const;
  if (port !== undefined) yield [`${name} to listen on port ${port}`, listens(pid, port)] as const;
  if (command) yield [`\`${sh`${command}`}\` to succeed in ${name}`, execScript(id, command, seconds)] as const;
}

/** The process's own view of the network, which the host may have no way into. */
function listens(pid: number, port: number): string {
  const row = `:${port.toString(16).toUpperCase().padStart(4, '0')} [0-9A-F:]+ ${LISTENING} `;
  return sh`grep -qsE ${row} /proc/${pid}/net/tcp /proc/${pid}/net/tcp6`;
}
