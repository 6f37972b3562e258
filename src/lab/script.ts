import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SlipwayError } from '../base/errors.ts';
import { packagePath } from '../base/paths.ts';
import type { Layout } from './layout.ts';
import { GATEWAY, PUBLIC_NAMES } from './network.ts';

const OWN_NAMESPACES = ['unshare', '--mount', '--pid', '--fork', '--kill-child', '--mount-proc'];
const DIE_WITH_PARENT = ['setpriv', '--pdeathsig', 'KILL'];
const LOG_LINES_SHOWN = 15;

export const SYSTEM_PATH = `${process.env.PATH}:/usr/local/sbin:/usr/sbin:/sbin`;

interface ScriptOptions {
  /** Names the log, and the work in an error. */
  readonly job: string;
  /** Whether the script's mounts and processes end with it. */
  readonly isolated?: boolean;
  readonly signal?: AbortSignal;
}

/** Runs a script from the package's lab folder, with its output in a log. */
export async function runScript(layout: Layout, [script, ...args]: [string, ...string[]], options: ScriptOptions) {
  const { job, isolated, signal } = options;
  signal?.throwIfAborted();
  mkdirSync(layout.logs, { recursive: true });
  const logFile = join(layout.logs, `${job}.log`);
  const log = openSync(logFile, 'w');
  const isolation = isolated ? [...DIE_WITH_PARENT, ...OWN_NAMESPACES] : [];
  const command = [...isolation, 'bash', '-euo', 'pipefail', packagePath('lab', script), ...args];
  // A stricter mask would lock a node's users out of its files.
  const child = spawn('sh', ['-c', 'umask 022 && exec "$@"', 'sh', ...command], {
    stdio: ['ignore', log, log],
    env: scriptEnvironment(layout),
  });
  closeSync(log);
  const stop = () => child.kill('SIGKILL');
  signal?.addEventListener('abort', stop);
  const [code] = await once(child, 'exit').finally(() => signal?.removeEventListener('abort', stop));
  signal?.throwIfAborted();
  if (code === 0) return;
  const lastLines = readFileSync(logFile, 'utf8').trimEnd().split('\n').slice(-LOG_LINES_SHOWN).join('\n');
  throw new SlipwayError(`The lab's job '${job}' failed:\n${lastLines}`, { mend: `Its whole log is ${logFile}.` });
}

function scriptEnvironment({ steps, state, scratch }: Layout): NodeJS.ProcessEnv {
  return {
    ...process.env,
    PATH: SYSTEM_PATH,
    LAB: packagePath('lab'),
    STEPS: steps,
    STATE: state,
    SCRATCH: scratch,
    GATEWAY,
    PUBLIC_NAMES: PUBLIC_NAMES.join(' '),
  };
}
