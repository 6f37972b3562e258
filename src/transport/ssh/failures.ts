// Why there is no link, in the same words whichever client tried.
import { UnreachableError } from '../transport.ts';
import { type Hop, labelOf } from './hop.ts';

const CHECK_NAME = 'Check ansible_host, and that this machine can resolve it.';
const CHECK_ROUTE = 'Check that the host is up, and that no firewall is in the way.';
const FAULTS: Record<string, [string, string]> = {
  ECONNREFUSED: ['the connection was refused', 'Check that sshd runs there, and check ansible_port.'],
  ENOTFOUND: ['there is no such name', CHECK_NAME],
  EAI_AGAIN: ['the name cannot be resolved', CHECK_NAME],
  EHOSTUNREACH: ['there is no route to the host', CHECK_ROUTE],
  ENETUNREACH: ['the network is unreachable', CHECK_ROUTE],
};

export function cannotConnect(hop: Hop, why: string, mend = CHECK_ROUTE): UnreachableError {
  return new UnreachableError(`Cannot connect to ${labelOf(hop)}: ${why}`, { mend });
}

/** @param code That of a system error, such as ECONNREFUSED. */
export function connectFailure(hop: Hop, code: string | undefined, message: string): UnreachableError {
  const [why, mend] = FAULTS[code ?? ''] ?? [message];
  return cannotConnect(hop, why, mend);
}

export function timedOut(hop: Hop): UnreachableError {
  const mend = 'Check that the host is up and that no firewall is in the way, or raise --timeout.';
  return cannotConnect(hop, `timed out after ${hop.timeoutSeconds} s`, mend);
}

export function cannotTunnel(bastion: Hop, to: Hop, why: string): UnreachableError {
  const mend = 'Check that the host is up, and that the bastion has AllowTcpForwarding on.';
  return cannotConnect(to, `the bastion ${labelOf(bastion)} ${why}`, mend);
}

/** The server hung up without judging us, as sshd does past MaxStartups or LoginGraceTime. Worth another try. */
export class DroppedError extends UnreachableError {
  constructor(hop: Hop, why: string) {
    super(`Cannot connect to ${labelOf(hop)}: ${why}`, {
      mend: "Check that 'ssh' can log in there, and look at sshd's log and MaxStartups.",
    });
  }
}

export class NoCommonAlgorithmError extends UnreachableError {
  constructor(hop: Hop, why: string) {
    super(`Cannot connect to ${labelOf(hop)}: ${why}`, {
      mend: "Allow one of OpenSSH's default algorithms in sshd_config.",
    });
  }
}

export class LoginDeniedError extends UnreachableError {
  /** @param accepted The ways to log in that the server offers. */
  constructor(
    readonly hop: Hop,
    readonly accepted: readonly string[],
    tried: string,
    how = `it accepts ${accepted.join(', ')}`,
  ) {
    super(`Permission denied for ${hop.user} on ${labelOf(hop)} (${how}). ${tried}`, {
      mend:
        'Check ansible_user. Name a key with --private-key, load one with ssh-add, or give a password with --ask-pass. ' +
        "If the agent has many keys, add '-o IdentitiesOnly=yes'.",
    });
  }
}
