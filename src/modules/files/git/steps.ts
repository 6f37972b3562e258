import { sh } from '../../../base/shell-words.ts';
import type { GitParameters } from './parameters.ts';
import type { Target } from './state.ts';

export function cloneSteps(dest: string, target: Target, parameters: GitParameters): string[] {
  const { repo, remote, bare, single_branch, reference, refspec } = parameters;
  const options = [
    ...(bare ? ['--bare'] : ['--origin', remote]),
    ...(target.kind === 'commit' ? [] : ['--branch', target.name, ...depthOf(parameters)]),
    ...(single_branch ? ['--single-branch'] : []),
    ...(reference ? ['--reference', reference] : []),
  ];
  return [
    sh`git clone --quiet ${options} -- ${repo} ${dest}`,
    sh`CDPATH= cd -- ${dest}`,
    ...(bare ? [sh`git config ${`remote.${remote}.url`} ${repo}`] : []),
    ...(refspec ? [fetch([refspec], parameters)] : []),
    ...(bare ? [] : checkOut(target, parameters)),
  ];
}

export function updateSteps(dest: string, target: Target, parameters: GitParameters): string[] {
  const { repo, remote, bare, refspec } = parameters;
  return [
    sh`CDPATH= cd -- ${dest}`,
    sh`git config ${`remote.${remote}.url`} ${repo}`,
    fetch([...refspecsFor(target, parameters), ...(refspec ? [refspec] : [])], parameters),
    ...(bare ? [] : checkOut(target, parameters)),
  ];
}

/** Whether only the target itself is fetched, rather than every branch and tag. */
export function isNarrow({ kind }: Target, parameters: GitParameters): boolean {
  return kind !== 'commit' && (parameters.single_branch || depthOf(parameters).length > 0);
}

function refspecsFor(target: Target, parameters: GitParameters): string[] {
  const branches = parameters.bare ? 'refs/heads' : `refs/remotes/${parameters.remote}`;
  const branch = (name: string) => `+refs/heads/${name}:${branches}/${name}`;
  const tag = (name: string) => `+refs/tags/${name}:refs/tags/${name}`;
  if (!isNarrow(target, parameters)) return [branch('*'), tag('*')];
  return [(target.kind === 'branch' ? branch : tag)(target.name)];
}

function depthOf({ depth = 0 }: GitParameters): string[] {
  return depth > 0 ? ['--depth', String(depth)] : [];
}

function fetch(refspecs: readonly string[], parameters: GitParameters): string {
  return sh`git fetch --quiet ${depthOf(parameters)} ${parameters.remote} ${refspecs}`;
}

function checkOut({ kind, name }: Target, parameters: GitParameters): string[] {
  const { remote, recursive, force } = parameters;
  const place = {
    branch: ['-B', name, `refs/remotes/${remote}/${name}`],
    tag: ['--detach', `refs/tags/${name}`],
    commit: ['--detach', name],
  };
  const submodules = sh`git submodule --quiet sync --recursive &&
    git submodule --quiet update --init --recursive ${force ? ['--force'] : []}`;
  return [
    ...(kind === 'commit' ? [`${sh`git cat-file -e ${name} 2>/dev/null`} || ${fetch([name], parameters)}`] : []),
    sh`git checkout --quiet --force ${place[kind]} --`,
    ...(recursive ? [`[ ! -f .gitmodules ] || { ${submodules}; }`] : []),
  ];
}
