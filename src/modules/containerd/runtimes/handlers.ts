import type { Host } from '../../../host/host.ts';
import type { Scope } from '../../../template/scope.ts';
import { type Dict, toDict } from '../../../template/value.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import { findProgram } from './find-program.ts';
import { OCI_SHIM, RUNTIMES, type Runtime } from './settings.ts';
import { checkShimPath, shimOfType } from './shim-path.ts';

/**
 * The programs that a runtime needs. runc and its shim are left to containerd: they come with it, in a phase that may
 * run beside this one.
 */
function programsOf(name: string, { type, binary = name, shim }: Runtime): { binary?: string; shim?: string } {
  if (type === OCI_SHIM) return { binary: binary === 'runc' ? undefined : binary, shim };
  return { shim: shim ?? shimOfType(type) };
}

/**
 * Each runtime's table in config.toml, with whole paths, since containerd looks only on its own PATH.
 * @param ociConfig What OCI runtimes have in common with runc.
 */
export async function handlersOf(
  host: Host,
  variables: Scope,
  runtimes: ReadonlyMap<string, Runtime>,
  ociConfig: Dict = new Map(),
) {
  const faults: Unmet[] = [];
  const locate = async (name: string, program: string | undefined) => {
    if (program === undefined) return undefined;
    const { path, tried } = await findProgram(host, program);
    if (path) return path;
    faults.push({
      message: `The runtime ${name} needs the program ${program}. Looked for: ${tried.join(', ')}`,
      mend: `Bring it with the runtime's content or packages in ${RUNTIMES.variable}, or give its path.`,
    });
    return undefined;
  };

  const handlers = [...runtimes].map(async ([name, runtime]): Promise<[string, Dict]> => {
    const programs = programsOf(name, runtime);
    const [binary, shim] = await Promise.all([locate(name, programs.binary), locate(name, programs.shim)]);
    if (shim) faults.push(...checkShimPath(name, runtime.type, shim, variables));
    const isOci = runtime.type === OCI_SHIM;
    const options = new Map([
      ...(isOci ? toDict({ BinaryName: binary, SystemdCgroup: true }) : []),
      ...runtime.options,
    ]);
    const own = toDict({
      runtime_type: runtime.type,
      runtime_path: shim,
      options: options.size > 0 ? options : undefined,
    });
    return [name, new Map([...own, ...(isOci ? ociConfig : []), ...runtime.config])];
  });
  return { handlers: new Map(await Promise.all(handlers)), faults };
}
