/** ansible-playbook's, but for an interruption, which has the shell's. */
export const EXIT = { ok: 0, error: 1, failed: 2, unreachable: 4, badInput: 4, interrupted: 130 } as const;

/** Of `plan --detailed-exitcode`, as Terraform has them. */
export const DETAILED_EXIT = { unchanged: 0, failed: 1, changes: 2 } as const;
