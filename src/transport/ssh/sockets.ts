import { spawn } from 'node:child_process';
import { connect } from 'node:net';
import { Duplex } from 'node:stream';
import { cannotConnect } from './failures.ts';
import type { Hop } from './hop.ts';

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
