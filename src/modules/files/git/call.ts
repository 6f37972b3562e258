import { sh, splitWords } from '../../../base/shell-words.ts';
import { succeeded } from '../../../host/errors.ts';
import type { Output } from '../../../host/host.ts';
import { helperAnswer, helperOptions, LOGIN_VARIABLE } from './login.ts';
import type { GitParameters } from './parameters.ts';

/** A script that stops at the first step to fail, in which git asks no questions. */
export function gitScript(parameters: GitParameters, steps: readonly string[]): string {
  const { executable, umask, login } = parameters;
  const ssh = sshOptions(parameters);
  return [
    'export GIT_TERMINAL_PROMPT=0 GIT_OPTIONAL_LOCKS=0',
    sh`command -v ${executable} >/dev/null || { echo ${executable} is not installed >&2; exit 127; }`,
    ...(login ? [sh`export ${LOGIN_VARIABLE}=${helperAnswer(login)}`] : []),
    sh`git() { command ${executable} ${login ? helperOptions(login) : []} "$@"; }`,
    ...(ssh.length > 0 ? [sh`export GIT_SSH_COMMAND="\${GIT_SSH_COMMAND:-ssh} "${sh`${ssh}`}`] : []),
    ...(umask === undefined ? [] : [`umask ${umask.toString(8)}`]),
    ...steps.map((step) => `{ ${step}; } || exit`),
  ].join('\n');
}

function sshOptions({ ssh_opts = '', key_file, accept_hostkey, accept_newhostkey }: GitParameters): string[] {
  return [
    ...splitWords(ssh_opts),
    ...(key_file ? ['-i', key_file, '-o', 'IdentitiesOnly=yes'] : []),
    ...(accept_hostkey ? ['-o', 'StrictHostKeyChecking=no'] : []),
    ...(accept_newhostkey ? ['-o', 'StrictHostKeyChecking=accept-new'] : []),
  ];
}

/** What git printed. If it failed, its complaint is passed on without the login that a submodule's address may hold. */
export function gitOutput(output: Output, job: string): string {
  const stderr = output.stderr.replace(/(?<=:\/\/)[^\s/]+@/g, '');
  return succeeded(output.code === 0 ? output : { ...output, stdout: '', stderr }, job);
}
