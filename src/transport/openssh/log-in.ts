import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { packagePath } from '../../base/paths.ts';
import { exitCode } from '../exit-code.ts';
import type { LogIn } from '../ssh/dialer.ts';
import type { Hop } from '../ssh/hop.ts';
import type { SshContext } from '../ssh/target.ts';
import type { Ask } from '../ssh/terminal.ts';
import { masterArguments, READY } from './arguments.ts';
import { explain, lastWords } from './explain.ts';
import { Master } from './master.ts';
import { Answers, Questions } from './questions.ts';

const LOG_CHARACTERS = 16_384;

/**
 * Runs ssh beside a keeper, which passes our answers on to bin/askpass.sh. The keeper's input ends when we hang up, when ssh
 * ends, and when this process dies, however it dies. It then removes the folder, and ends ssh and all that ssh started.
 */
const KEPT = `command -v "$1" >/dev/null || exit 127
mkfifo "$0/answers" || exit 1
exec 3<&0 </dev/null
{ cat <&3 1<>"$0/answers"; rm -rf "$0"; kill 0; } >/dev/null 2>&1 &
exec "$@" 3<&-`;

/** Logs in with the system's OpenSSH: one master process for each link. */
export function loggingIn({ env, warn }: SshContext, terminal: Ask | undefined): LogIn<Master> {
  const answers = new Answers();
  return async (hop, bastion, signal) => {
    const ask = hop.mayAsk ? terminal : undefined;
    const questions = new Questions(hop, ask, answers);
    const { ssh, folder, marker } = startMaster(hop, bastion, ask !== undefined, env);
    const master = new Master(hop, folder, env, () => ssh.stdin.destroy());
    const abort = () => master.close();
    signal.addEventListener('abort', abort);
    try {
      return await new Promise<Master>((resolve, reject) => {
        const log = listen(ssh.stderr, marker, (pid, kind, question) => {
          if (kind === 'none') return warn?.(`${hop.openSsh.destination}: ${question}`);
          const answer = questions.answer(question, hop.proxy !== undefined && pid !== ssh.pid);
          answer.then((text) => ssh.stdin.write(`${text.split('\n')[0]}\n`), reject);
        });
        master.onLost((error) => reject(signal.reason ?? error));
        ssh.stdout.on('data', (chunk) => String(chunk).includes(READY) && resolve(master));
        ssh.on('error', reject).on('close', (code, killedBy) => {
          reject(explain(hop, exitCode(code, killedBy), log(), questions.declinedKey));
          master.ended(lastWords(log()) || 'ssh ended');
        });
      });
    } catch (error) {
      master.close();
      rmSync(folder, { recursive: true, force: true });
      throw error;
    } finally {
      signal.removeEventListener('abort', abort);
    }
  };
}

function startMaster(hop: Hop, bastion: Master | undefined, canAsk: boolean, env: NodeJS.ProcessEnv) {
  const folder = privateFolder(env);
  const marker = randomUUID();
  const args = masterArguments(hop, folder, bastion?.folder, canAsk);
  // Away from the terminal, ssh does not get the user's Ctrl-C before commands are stopped, and asks through us.
  const ssh = spawn('/bin/sh', ['-c', KEPT, folder, hop.openSsh.program, ...args], {
    detached: true,
    env: {
      ...env,
      SHELL: '/bin/sh',
      SSH_ASKPASS: packagePath('bin', 'askpass.sh'),
      SSH_ASKPASS_REQUIRE: 'force',
      SLIPWAY_ASKPASS_MARKER: marker,
      SLIPWAY_ASKPASS_ANSWERS: join(folder, 'answers'),
    },
  });
  ssh.stdin.on('error', () => {});
  return { ssh, folder, marker };
}

/** A socket's path has room for about 100 bytes, and ssh reads spaces and per cent signs in it. */
function privateFolder({ TMPDIR = tmpdir() }: NodeJS.ProcessEnv): string {
  return mkdtempSync(join(/^\/[\w./-]{1,55}$/.test(TMPDIR) ? TMPDIR : '/tmp', 'slipway-ssh-'));
}

/** Picks what bin/askpass.sh writes out of ssh's stderr. Returns a way to read the rest. */
function listen(stderr: Readable, marker: string, hear: (pid: number, kind: string, question: string) => void) {
  const asked = new RegExp(`${marker} (\\d+) (\\w+) (.*?)${marker}\n`, 'gs');
  let log = '';
  stderr.setEncoding('utf8').on('data', (chunk: string) => {
    log += chunk;
    for (const [, pid, kind = '', question = ''] of log.matchAll(asked)) hear(Number(pid), kind, question);
    log = log.replace(asked, '').slice(-LOG_CHARACTERS);
  });
  return () => log;
}
