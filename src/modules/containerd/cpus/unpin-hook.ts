import type { Hook } from '../spec/hooks.ts';
import { ONLINE_CPUS } from './node-cpus.ts';

const SCRIPT = [
  "state=$(tr -d ' \\n')",
  `pid=\${state#*'"pid":'}`,
  // A runtime that has no such process on the node must still start its container.
  `taskset -pc "$(cat ${ONLINE_CPUS})" "\${pid%%[!0-9]*}" >/dev/null || true`,
];

/**
 * A container inherits containerd's CPUs through the shim. Since Linux 6.2, joining its own cgroup no longer resets
 * them, and runc does so only from 1.2.7 and 1.3.1. This gives it all, which the kernel then cuts down to its cpuset.
 */
export const UNPIN_HOOK: Hook = {
  path: '/bin/sh',
  args: ['sh', '-c', SCRIPT.join('; ')],
  env: ['PATH=/usr/bin:/bin'],
};
