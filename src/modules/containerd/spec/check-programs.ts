import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import type { WantedHook } from './hooks.ts';
import { isLent } from './tuning.ts';

const FAULTS = {
  missing: 'is not on the node',
  inert: 'is not an executable file',
  orphan: 'is a script whose interpreter is not on the node',
  dependent: 'is not a statically linked program',
  private: 'cannot be run by every user',
};

type Fault = keyof typeof FAULTS;

/** Nobody knows what an offline plan's machine will have been given, so nothing is wrong there. */
function faultsOf(path: string): Probe<Fault[]> {
  return {
    script: `${sh`program=${path}`}
      [ -e "$program" ] || { echo missing; exit; }
      [ -f "$program" ] && [ -x "$program" ] || { echo inert; exit; }
      start=$(head -c 4096 "$program" | tr -d '\\000')
      case $start in
        '#!'*) set -f -- \${start#??}; [ -x "$1" ] || echo orphan; echo dependent ;;
        ?ELF*/ld-*) echo dependent ;;
        ?ELF*) ;;
        *) echo inert ;;
      esac
      [ -n "$(find -L "$program" -perm -001)" ] || echo private`,
    parse: ({ stdout }) => stdout.split('\n').filter((word): word is Fault => word in FAULTS),
    onBare: () => [],
  };
}

/** A hook that cannot run keeps every container from starting, the control plane's among them. */
export async function checkPrograms(hooks: readonly WantedHook[], host: Host): Promise<Unmet[]> {
  const checks = hooks
    .filter(({ isInImage }) => !isInImage)
    .map(async (wanted): Promise<Unmet[]> => {
      const { stage, hook } = wanted;
      const mattersInside = (fault: Fault) => fault === 'dependent' || fault === 'private';
      const fault = (await host.look(faultsOf(hook.path))).find((each) => isLent(wanted) || !mattersInside(each));
      if (!fault) return [];
      const mend = mattersInside(fault)
        ? 'It runs inside each container, as its user. Give a static program with mode 755, or in_image: true if every image has it.'
        : 'Put the program in place first, with mode 755, and a #! line if it is a script. No container would start.';
      return [{ message: `the ${stage} hook ${hook.path} ${FAULTS[fault]}`, mend }];
    });
  return (await Promise.all(checks)).flat();
}
