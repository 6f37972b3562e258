/** A member of etcd that has a vote, which a learner has not. */
export interface Voter {
  readonly name: string;
  readonly isHealthy: boolean;
  readonly isLeaving: boolean;
}

const quorumOf = (voters: readonly Voter[]) => Math.floor(voters.length / 2) + 1;

/** How many more members may fail. It is negative without a quorum. */
export const toleranceOf = (voters: readonly Voter[]) =>
  voters.filter(({ isHealthy }) => isHealthy).length - quorumOf(voters);

/**
 * Why these members cannot leave. Where the unhealthy ones go first, the tolerance rises and then falls, so no step
 * between the first and the last can be without a quorum.
 */
export function quorumFault(voters: readonly Voter[]): { message: string; mend: string } | undefined {
  const staying = voters.filter(({ isLeaving }) => !isLeaving);
  if (staying.length === voters.length) return undefined;
  if (toleranceOf(voters) < 0) {
    return {
      message: `etcd has lost its quorum, so no member can leave: ${count(voters)}`,
      mend: 'Bring a member back, or restore a backup with `slipway run restore`.',
    };
  }
  if (staying.length === 0) {
    return { message: 'etcd would have no member left', mend: 'To take the cluster down, run `slipway run reset`.' };
  }
  if (toleranceOf(staying) >= 0) return undefined;
  return {
    message: `etcd would lose its quorum: of the members that stay, ${count(staying)}`,
    mend: 'Mend or remove the unhealthy members first.',
  };
}

function count(voters: readonly Voter[]): string {
  const down = voters.filter(({ isHealthy }) => !isHealthy).map(({ name }) => name);
  const healthy = voters.length - down.length;
  return `${healthy} of ${voters.length} healthy, and it takes ${quorumOf(voters)} (unhealthy: ${down.join(', ')})`;
}
