import type { Problem } from '../preflight/problem.ts';
import { isAtLeast, parseVersion } from '../version.ts';
import type { Member } from './cluster.ts';

/** How far a node has come. */
export interface Standing extends Member {
  /** Its name in the inventory, or else in the cluster. */
  readonly host: string;
  readonly isInRun: boolean;
  /** Where an upgrade has begun and not ended: the version that kubeadm has brought it to, if any yet. */
  readonly upgrading?: string;
}

/** The kubelet is replaced only after kubeadm has ended well, so a new one proves that too. */
export function isKubeadmDone({ kubelet, serves, upgrading }: Standing, wanted: string): boolean {
  return (serves ?? wanted) === wanted && [kubelet, upgrading].includes(wanted);
}

const numbers = (version: string) => parseVersion(version) ?? ([0, 0, 0] as const);

/** What Kubernetes' and kubeadm's rules of skew have against bringing the nodes of this run to a version. */
export function checkSkew(nodes: readonly Standing[], wanted: string): Problem[] {
  const [major, minor] = numbers(wanted);
  /** kubeadm's own limit, which was stricter than Kubernetes' until 1.29. */
  const mostLag = minor >= 29 ? 3 : 1;
  const leftBehind = nodes.filter(({ serves, isInRun }) => serves && serves !== wanted && !isInRun);

  const faultOf = ({ kubelet, serves, isInRun }: Standing): Pick<Problem, 'message' | 'mend'> | undefined => {
    const newer = [serves, kubelet].find((runs) => runs && !isAtLeast(numbers(wanted), ...numbers(runs)));
    if (newer)
      return {
        message: `it runs Kubernetes ${newer}, so ${wanted} would be a downgrade`,
        mend: `Set kubernetes_version to ${newer} or later.`,
      };
    if (serves && minor - numbers(serves)[1] > 1)
      return {
        message: `it runs Kubernetes ${serves}, so ${wanted} would skip a minor version`,
        mend: `Upgrade to a ${major}.${numbers(serves)[1] + 1} release first.`,
      };
    if (minor - numbers(kubelet)[1] > mostLag)
      return {
        message: `its kubelet ${kubelet} is too far behind ${wanted}`,
        mend: `Bring every node to ${major}.${minor - mostLag} or later first, one minor version at a time.`,
      };
    if (isInRun && !serves && kubelet !== wanted && leftBehind.length > 0)
      return {
        message: `its kubelet would be newer than the API server of ${leftBehind.map(({ host }) => host).join(', ')}`,
        mend: 'Upgrade every control plane first, or put them in --limit too.',
      };
    return undefined;
  };
  return nodes.flatMap((node): Problem[] => {
    const fault = faultOf(node);
    return fault ? [{ check: 'skew', hosts: [node.host], ...fault }] : [];
  });
}

/** A node at which an earlier run stopped gets another try, and a worker that this run leaves out does not matter. */
export function checkHealth(nodes: readonly Standing[]): Problem[] {
  return nodes
    .filter(({ isInRun, upgrading, serves }) => (isInRun ? upgrading === undefined : serves))
    .flatMap(({ host, unready, serves }) =>
      unready.map((what) => ({
        check: 'health' as const,
        hosts: [host],
        message: `${what} is not Ready`,
        mend: `If it has just started, wait a minute. Else mend it${serves ? '' : ', or leave it out with --limit'}: \`journalctl -u kubelet\` there may say why.`,
      })),
    );
}
