import { SlipwayError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import type { Become } from './shell.ts';

/** sudo or su did not give a shell as the user to become. */
export class BecomeError extends SlipwayError {}

/** The host has no such user. */
export class NoSuchUserError extends BecomeError {}

/** sudoers has `requiretty`. */
export class NeedsTerminalError extends BecomeError {}

const NO_TERMINAL = /^sudo: .*\btty\b/m;
const NO_USER = /unknown user|user .* (not found|does not exist)/i;
const MISSING = 'is not installed';
const GIVE_PASSWORD = 'Give it with --ask-become-pass or ansible_become_password';

/** Whether sudo may ask for a password is not left to the user's flags. */
const ASKING_FLAGS = /^(-[Sn]+|--stdin|--non-interactive)$/;

/** One line of shell that runs `script` as the user. With a password, sudo asks for it by writing `prompt` to stderr. */
export function asUser(become: Become, script: string, prompt: string, needsTerminal: boolean): string {
  const { user, method = 'sudo', program = [method] } = become;
  const [name = method] = program;
  const running = (inner: string) =>
    sh`exec ${[...program, ...(method === 'su' ? suArguments(become, inner) : sudoArguments(become, inner, prompt))]}`;
  return [
    sh`[ "$(id -un 2>/dev/null)" = ${user} ] && exec /bin/sh -c ${script}`,
    required(name),
    needsTerminal ? withTerminal(running(withoutTerminal(script))) : running(script),
  ].join('; ');
}

function required(program: string): string {
  return sh`command -v ${program} >/dev/null || { echo ${`${program} ${MISSING}`} >&2; exit 127; }`;
}

/**
 * sudo only asks that it has a controlling terminal. The three streams go round the one that `script` makes, so no byte
 * is changed or echoed, and stderr stays apart.
 */
function withTerminal(command: string): string {
  const inner = `${command} <&3 >&4 2>&5 3<&- 4>&- 5>&-`;
  const start = sh`SHELL=/bin/sh exec script -qec ${inner} /dev/null 3<&0 4>&1 5>&2 </dev/null >&2`;
  return `${required('script')}; ${start}`;
}

/** Otherwise a command could wait at the terminal, and its daemons would be hung up on. The `exit` spares setsid a fork. */
function withoutTerminal(script: string): string {
  return sh`setsid /bin/sh -c ${script}; exit`;
}

function sudoArguments({ user, password, flags = ['-H'] }: Become, script: string, prompt: string): string[] {
  const asking = password ? ['-S', '-p', prompt] : ['-n'];
  return [...flags.filter((flag) => !ASKING_FLAGS.test(flag)), ...asking, '-u', user, '--', '/bin/sh', '-c', script];
}

function suArguments({ user, flags = [] }: Become, script: string): string[] {
  return [...flags, user, '-c', sh`exec /bin/sh -c ${script}`];
}

/** su takes no prompt of ours, and words its own in the host's language: an unfinished line that ends in a colon. */
export function timesAsked({ method }: Become, stderr: string, prompt: string): number {
  return method === 'su' ? Number(/[:\uff1a] ?$/.test(stderr)) : stderr.split(prompt).length - 1;
}

const NO_REQUIRETTY = "turn off requiretty for the login user in sudoers: 'Defaults:USER !requiretty'";

const MENDS: [RegExp, string][] = [
  [new RegExp(`^script ${MISSING}`, 'm'), `It gives sudo a terminal. Install util-linux, or ${NO_REQUIRETTY}.`],
  [new RegExp(MISSING), 'Install it on the host, or log in as that user with ansible_user.'],
  [/password is required|authentication is required/i, `sudo needs a password. ${GIVE_PASSWORD}.`],
  [/su: Authentication failure/i, `su needs the password of the user to become. ${GIVE_PASSWORD}.`],
  [NO_TERMINAL, `sudo did not accept the terminal that it was given, so ${NO_REQUIRETTY}.`],
  [NO_USER, 'Create that user first, or correct become_user.'],
];

export function sudoFailure({ user }: Become, stderr: string): BecomeError {
  const mend = MENDS.find(([pattern]) => pattern.test(stderr))?.[1];
  const Failure = NO_USER.test(stderr) ? NoSuchUserError : NO_TERMINAL.test(stderr) ? NeedsTerminalError : BecomeError;
  return new Failure(`Cannot become ${user}: ${stderr || 'sudo ended without a word'}`, {
    mend: mend ?? `Allow the login user to run /bin/sh as ${user} in sudoers.`,
  });
}

export function noPassword({ user }: Become): BecomeError {
  return new BecomeError(`Cannot become ${user}: su asks for a password`, { mend: `${GIVE_PASSWORD}.` });
}

export function wrongPassword({ user }: Become): BecomeError {
  return new BecomeError(`Cannot become ${user}: sudo refused the password`, {
    mend: `Use the login user's own password. ${GIVE_PASSWORD}.`,
  });
}
