import { SlipwayError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import type { Become } from './shell.ts';

/** sudo did not give a shell as the user to become. */
export class BecomeError extends SlipwayError {}

/** The host has no such user. */
export class NoSuchUserError extends BecomeError {}

const NO_USER = /unknown user|user .* not found/i;
const NO_SUDO = 'sudo is not installed';
const GIVE_PASSWORD = 'Give it with --ask-become-pass or ansible_become_password';

/** One line of shell that runs `script` as the user. With a password, sudo asks for it by writing `prompt` to stderr. */
export function asUser({ user, password }: Become, script: string, prompt: string): string {
  const asking = password ? ['-S', '-p', prompt] : ['-n'];
  return [
    sh`[ "$(id -un 2>/dev/null)" = ${user} ] && exec /bin/sh -c ${script}`,
    sh`command -v sudo >/dev/null || { echo ${NO_SUDO} >&2; exit 127; }`,
    sh`exec sudo -H ${asking} -u ${user} -- /bin/sh -c ${script}`,
  ].join('; ');
}

const MENDS: [RegExp, string][] = [
  [new RegExp(NO_SUDO), 'Install sudo on the host, or log in as that user with ansible_user.'],
  [/password is required|authentication is required/i, `sudo needs a password. ${GIVE_PASSWORD}.`],
  [/must have a tty/i, "Turn off requiretty for the login user in sudoers: 'Defaults:USER !requiretty'."],
  [NO_USER, 'Create that user first, or correct become_user.'],
];

export function sudoFailure({ user }: Become, stderr: string): BecomeError {
  const mend = MENDS.find(([pattern]) => pattern.test(stderr))?.[1];
  const Failure = NO_USER.test(stderr) ? NoSuchUserError : BecomeError;
  return new Failure(`Cannot become ${user}: ${stderr || 'sudo ended without a word'}`, {
    mend: mend ?? `Allow the login user to run /bin/sh as ${user} in sudoers.`,
  });
}

export function wrongPassword({ user }: Become): BecomeError {
  return new BecomeError(`Cannot become ${user}: sudo refused the password`, {
    mend: `Use the login user's own password. ${GIVE_PASSWORD}.`,
  });
}
