import type { Probe } from '../../../host/probe.ts';
import type { Fleet } from '../../module.ts';
import { WITH_TOOLS } from '../kubectl.ts';
import { CONTAINERD_CONFIG } from '../paths.ts';
import { parseVersion } from '../version.ts';
import type { Node } from './node.ts';
import type { Problem } from './problem.ts';

const installedMajor = (isPackaged: boolean): Probe<number | undefined> => ({
  script: isPackaged ? `${WITH_TOOLS}\nexec containerd --version` : 'exec /usr/local/bin/containerd --version',
  parse: ({ stdout }) => parseVersion(/ v?(\d+\.\d+\.\d+)/.exec(stdout)?.[1] ?? '')?.[0],
});

/**
 * containerd 1 does not start with the config of containerd 2, and the phases that bring the program and its config
 * overlap. So between the two majors, one of them has to go first.
 */
export async function checkContainerd(nodes: readonly Node[], wanted: string, fleet: Fleet): Promise<Problem[]> {
  const major = parseVersion(wanted)?.[0];
  if (major === undefined) return [];
  const found = nodes.map(async ({ host: name, isMember, hasRuntimePackages }): Promise<Problem[]> => {
    const host = await fleet.reach(name);
    const config = /^version = (\d+)/m.exec((await host.read(CONTAINERD_CONFIG))?.toString() ?? '')?.[1];
    if (config === undefined || Number(config) > 2 === major > 1) return [];
    const installed = await host.look(installedMajor(hasRuntimePackages));
    if (installed === undefined || installed > 1 === major > 1) return [];
    const first = major > 1 ? 'containerd' : 'cgroups';
    return [
      {
        check: 'containerd',
        hosts: [name],
        message: `it has containerd ${installed}, and ${wanted} takes another version of the config`,
        mend: isMember
          ? 'Run `slipway run upgrade`.'
          : `Run \`slipway run ${first} -e preflight_ignore=containerd\` by itself first, so that containerd can always start.`,
      },
    ];
  });
  return (await Promise.all(found)).flat();
}
