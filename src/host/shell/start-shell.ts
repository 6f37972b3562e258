import { sh } from '../../base/shell-words.ts';
import { type Process, type Transport, UnreachableError } from '../../transport/transport.ts';
import { ended } from './ended.ts';
import { newMarker } from './frames.ts';
import { LAST_ANSWER_SENT } from './protocol.ts';
import type { Become } from './shell.ts';
import { asUser, NeedsTerminalError, noPassword, sudoFailure, timesAsked, wrongPassword } from './sudo.ts';

const START_SECONDS = 60;

// Scripts write to /dev/stderr, which cannot be opened if it is a socket or another user's pipe. Then the shell gets
// pipes of its own. The kill lets the process end with the shell, though a daemon may keep a cat alive. It must not
// overtake an answer, because a sudo that relays the output stops doing so when the process ends.
const SHELL =
  '[ -p /dev/stderr ] && [ -w /dev/stderr ] && exec /bin/sh; ' +
  `{ { /bin/sh; [ $? = ${LAST_ANSWER_SENT} ] || kill $$; } 2>&1 >&3 3>&- | cat >&2 3>&-; } 3>&1 | cat`;

/** The hosts whose sudo has asked for a terminal. */
const needingTerminal = new WeakSet<Transport>();

/** Starts a /bin/sh that reads commands, and consumes whatever profiles and sudo print before it. */
export async function startShell(transport: Transport, become: Become | undefined): Promise<Process> {
  const needsTerminal = needingTerminal.has(transport);
  const markers = { ready: newMarker(), prompt: newMarker() };
  const script = `echo ${markers.ready}; echo ${markers.ready} >&2; ${SHELL}`;
  // The login shell may be fish or tcsh. One line with no backslash or exclamation mark means the same in them all.
  const line = become ? asUser(become, script, markers.prompt, needsTerminal) : script;
  const shell = await transport.start(sh`exec /bin/sh -c ${line}`);
  try {
    await greeting(shell, become, markers);
    return shell;
  } catch (error) {
    shell.release();
    if (needsTerminal || !(error instanceof NeedsTerminalError)) throw error;
    needingTerminal.add(transport);
    return startShell(transport, become);
  }
}

function greeting(shell: Process, become: Become | undefined, markers: { ready: string; prompt: string }) {
  const heard = { stdout: '', stderr: '' };
  const said = (text: string) => text.replaceAll(markers.prompt, '').trim().slice(-1000);
  const noShell = (why: string) =>
    new UnreachableError(`The login ${why}: ${said(`${heard.stdout}\n${heard.stderr}`) || 'it printed nothing'}`, {
      mend: "Check that 'ssh HOST /bin/sh' gives this user a shell without asking anything.",
    });
  let answered = false;
  let stopListening = () => {};

  return new Promise<void>((resolve, reject) => {
    const hear = (stream: keyof typeof heard) => (chunk: Buffer) => {
      heard[stream] += chunk;
      const prompts = become ? timesAsked(become, heard.stderr, markers.prompt) : 0;
      if (Object.values(heard).every((text) => text.includes(`${markers.ready}\n`))) resolve();
      else if (become && prompts > 1) reject(wrongPassword(become));
      else if (become && prompts === 1 && !become.password) reject(noPassword(become));
      else if (become && prompts === 1 && !answered) {
        answered = true;
        shell.stdin.write(`${become.password}\n`);
      }
    };
    const [onStdout, onStderr] = [hear('stdout'), hear('stderr')];
    const timer = setTimeout(() => reject(noShell(`gave no shell in ${START_SECONDS} s`)), START_SECONDS * 1000);
    shell.stdout.on('data', onStdout);
    shell.stderr.on('data', onStderr);
    stopListening = () => {
      clearTimeout(timer);
      shell.stdout.off('data', onStdout);
      shell.stderr.off('data', onStderr);
    };
    ended(shell).then((code) => {
      const isSudo = become && (answered || /sudo|su:|not allowed|is not installed/i.test(heard.stderr));
      reject(isSudo ? sudoFailure(become, said(heard.stderr)) : noShell(`ended with code ${code}`));
    }, reject);
  }).finally(() => stopListening());
}
