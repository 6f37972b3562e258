import { posix } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import { shownUrl } from '../../../base/url.ts';
import type { Host } from '../../../host/host.ts';
import { defineModule, ModuleError, type Result } from '../../module.ts';
import { refuseTogether } from '../edit/lines.ts';
import { gitOutput, gitScript } from './call.ts';
import { splitLogin } from './login.ts';
import { type GitParameters, gitParameters } from './parameters.ts';
import { type Clone, cloneAt, isCommit, type Target, targetOf } from './state.ts';
import { cloneSteps, isNarrow, updateSteps } from './steps.ts';

export const git = defineModule({
  name: 'git',
  summary: 'Clones a git repository, and keeps the clone at a branch, a tag or a commit.',
  aliases: { name: 'repo' },
  parameters: gitParameters,

  async run(given, { host, conceal }) {
    refuseTogether(given, 'accept_hostkey', 'accept_newhostkey');
    // Git ignores a depth for a plain path.
    const parameters = { ...given, ...splitLogin(given.repo.replace(/^\//, 'file:///')) };
    if (parameters.login) conceal(parameters.login.password);
    const { dest, bare, clone } = parameters;
    if (!dest && clone) throw new InputError('The git module needs `dest`, unless `clone` is false');
    if (dest && (await host.stat(posix.join(dest, bare ? 'config' : '.git')))) return update(host, dest, parameters);

    const target = await host.look(targetOf(parameters));
    if (!dest || !clone) return { changed: true, before: null, after: target.commit };
    return { before: null, after: await bringTo(host, dest, cloneSteps(dest, target, parameters), parameters) };
  },
});

async function update(host: Host, dest: string, parameters: GitParameters): Promise<Result> {
  const { repo, version, force } = parameters;
  const clone = await host.look(cloneAt(dest, parameters));
  const before = clone.head;
  if (!parameters.update) return { before, after: before };
  const modified = `Local modifications exist in the destination: ${dest}`;
  if (clone.isModified && !force) {
    const mend = 'Commit them, or set `force: true` to discard them.';
    throw new ModuleError(`${modified} (force=no).`, { result: { before }, mend });
  }
  const remote_url_changed = plainUrl(clone.url) !== plainUrl(repo);
  const isSound = !remote_url_changed && !clone.isModified && !clone.hasStaleSubmodules;
  const unchanged = { before, after: before, remote_url_changed };
  // A commit never moves, so there is nothing to ask the server.
  if (isSound && isCommit(version) && version === before) return unchanged;
  const target = await host.look(targetOf(parameters));
  if (isSound && isAt(clone, target, parameters)) return unchanged;
  const after = await bringTo(host, dest, updateSteps(dest, target, parameters), parameters);
  return { before, after, remote_url_changed, msg: clone.isModified ? modified : undefined };
}

function plainUrl(url: string): string {
  return url.replace(/^file:\/\/|(\.git)?\/*$/g, '');
}

function isAt(clone: Clone, target: Target, parameters: GitParameters): boolean {
  const { kind, name, commit, refs } = target;
  if (!parameters.bare) return clone.head.startsWith(commit) && (kind !== 'branch' || clone.branch === name);
  if (isNarrow(target, parameters))
    return clone.refs.get(`refs/${kind === 'tag' ? 'tags' : 'heads'}/${name}`) === commit;
  return [...refs].every(([ref, offered]) => clone.refs.get(ref) === offered);
}

/** Gives the commit that the clone is then at. It is a command, since a plan cannot know the files that it brings. */
async function bringTo(host: Host, dest: string, steps: string[], parameters: GitParameters): Promise<string> {
  const { repo, version, bare } = parameters;
  const job = `check out ${version} of ${shownUrl(repo)} in ${dest}`;
  const script = gitScript(parameters, [...steps, 'git rev-parse HEAD']);
  const creates = posix.join(dest, bare ? 'config' : '.git/config');
  const output = await host.run({ kind: 'command', summary: `git: ${job}`, script, creates });
  return gitOutput(output, job).trim().split('\n').at(-1) ?? '';
}
