import { spawn } from 'node:child_process';
import { connect } from 'node:net';
import { Duplex } from 'node:stream';
import { codeOf, messageOf } from '../../base/errors.ts';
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

export function connectFailure(hop: Hop, error: unknown): UnreachableError {
  const [why, mend] = FAULTS[codeOf(error) ?? ''] ?? [messageOf(error)];
  return cannotConnect(hop, why, mend);
}

export function tcpSocket(hop: Hop): Duplex {
  const { host, port, family } = hop;
  if (!(port > 0 && port < 65536)) throw cannotConnect(hop, 'that is not a port', 'Give a port from 1 to 65535.');
  return connect({ host, port, family, noDelay: true });
}

/** The end of a ProxyCommand. It may be a bastion's way of saying that it is busy. */
export class ProxyEndedError extends Error {}

export function commandSocket(command: string, env: NodeJS.ProcessEnv): Duplex {
  const child = spawn('/bin/sh', ['-c', `exec ${command}`], { env });
  let stderr = '';
  const socket = new Duplex({
    read: () => child.stdout.resume(),
    // A failed write means that the command has ended, which is reported below with its reason.
    write: (chunk, _encoding, done) => child.stdin.write(chunk, () => done()),
    final: (done) => child.stdin.end(() => done()),
    destroy(error, done) {
      for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
      child.kill();
      done(error);
    },
  });
  child.stdin.on('error', () => {});
  child.stdout.on('data', (chunk) => socket.push(chunk) || child.stdout.pause());
  child.stderr.on('data', (chunk) => {
    stderr = (stderr + chunk).slice(-1000);
  });
  child.on('error', (error) => socket.destroy(error));
  child.on('close', (code) => socket.destroy(new ProxyEndedError(`ProxyCommand ended: ${stderr.trim() || code}`)));
  return socket;
}
