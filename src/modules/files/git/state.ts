import { SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import { shownUrl } from '../../../base/url.ts';
import type { Probe } from '../../../host/probe.ts';
import { gitOutput, gitScript } from './call.ts';
import type { GitParameters } from './parameters.ts';

/** Commits by the full names of the refs that lead to them. */
type Refs = ReadonlyMap<string, string>;

export interface Clone {
  readonly head: string;
  /** Empty if HEAD is detached. */
  readonly branch: string;
  readonly url: string;
  readonly isModified: boolean;
  readonly hasStaleSubmodules: boolean;
  /** Of a bare clone only. */
  readonly refs: Refs;
}

export interface Target {
  readonly kind: 'branch' | 'tag' | 'commit';
  readonly name: string;
  /** For a commit, as short as it was written. */
  readonly commit: string;
  /** Every branch and tag that the repository offers. */
  readonly refs: Refs;
}

export const isCommit = (version: string) => /^[\da-f]{4,64}$/i.test(version);

export function cloneAt(dest: string, parameters: GitParameters): Probe<Clone> {
  const { remote, bare, recursive } = parameters;
  const steps = [
    sh`CDPATH= cd -- ${dest}`,
    'git rev-parse --git-dir >/dev/null',
    'echo "head $(git rev-parse --quiet --verify HEAD)"',
    'echo "branch $(git symbolic-ref --quiet HEAD)"',
    sh`printf 'url %s\\n' "$(git config --get ${`remote.${remote}.url`})"`,
    bare
      ? 'git show-ref --dereference || true'
      : 'changes=$(git status --porcelain --untracked-files=no) && echo "modified ${changes:+yes}"',
    ...(recursive && !bare ? ['[ ! -f .gitmodules ] || git submodule status --recursive'] : []),
  ];
  return {
    script: gitScript(parameters, steps),
    parse(output) {
      const text = gitOutput(output, `read the repository in ${dest}`);
      const field = (name: string) => new RegExp(`^${name} (.*)`, 'm').exec(text)?.[1] ?? '';
      return {
        head: field('head'),
        branch: field('branch').replace('refs/heads/', ''),
        url: field('url'),
        isModified: field('modified') !== '',
        hasStaleSubmodules: /^[-+]/m.test(text),
        refs: refsIn(text),
      };
    },
  };
}

/** What `version` means in the repository now. */
export function targetOf(parameters: GitParameters): Probe<Target> {
  const { repo, version } = parameters;
  return {
    script: gitScript(parameters, [sh`git ls-remote --symref ${repo} HEAD ${['refs/heads/*', 'refs/tags/*']}`]),
    slow: true,
    parse(output) {
      const text = gitOutput(output, `reach ${shownUrl(repo)}`);
      const refs = refsIn(text);
      const name = version === 'HEAD' ? (/^ref: refs\/heads\/(\S+)\tHEAD$/m.exec(text)?.[1] ?? version) : version;
      const [branch, tag] = ['heads', 'tags'].map((kind) => refs.get(`refs/${kind}/${name}`));
      if (branch) return { kind: 'branch', name, commit: branch, refs };
      if (tag) return { kind: 'tag', name, commit: tag, refs };
      const commit = version === 'HEAD' ? /^(\w+)\tHEAD$/m.exec(text)?.[1] : version.toLowerCase();
      if (commit && isCommit(commit)) return { kind: 'commit', name: commit, commit, refs };
      throw new SlipwayError(`${shownUrl(repo)} has no branch or tag '${version}'`, { mend: 'Check `version`.' });
    },
  };
}

/** The line with an annotated tag's commit follows that of the tag itself, and so wins. */
function refsIn(text: string): Refs {
  const lines = [...text.matchAll(/^([\da-f]{40,})\s(refs\/(?:heads|tags)\/[^\s^]+)/gm)];
  return new Map(lines.map(([, commit = '', name = '']) => [name, commit]));
}
