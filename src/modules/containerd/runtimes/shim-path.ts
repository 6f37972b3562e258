import { posix } from 'node:path';
import type { Scope } from '../../../template/scope.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import { isAtLeast, parseVersion } from '../../kubernetes/version.ts';
import { setting } from '../../setting.ts';
import { SYSTEM_PATH } from './find-program.ts';

/** The program that containerd looks for when it has only a runtime's type. */
export const shimOfType = (type: string) => `containerd-shim-${type.split('.').slice(-2).join('-')}`;

/** Before 1.6.21 and 1.7.1, containerd takes `runtime_path` without a word and starts the type's shim from its PATH. */
export function checkShimPath(name: string, type: string, shim: string, variables: Scope): Unmet[] {
  const version = parseVersion(setting(variables, 'containerd_version') ?? '');
  if (!version || isAtLeast(version, ...(version[1] === 7 ? [1, 7, 1] : [1, 6, 21]))) return [];
  const usual = shimOfType(type);
  if (posix.basename(shim) === usual && SYSTEM_PATH.includes(posix.dirname(shim))) return [];
  return [
    {
      message: `containerd ${version.join('.')} would not start ${shim} for the runtime ${name}: it ignores a shim's path`,
      mend: `Raise containerd_version to 1.6.21 or 1.7.1, or give the runtime a type of its own whose shim is in /usr/local/bin. This type's is ${usual}.`,
    },
  ];
}
