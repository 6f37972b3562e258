import { onTestFinished } from 'vitest';
import { SshTransport } from '../../../src/transport/ssh/ssh-transport.ts';
import type { SshContext, SshTarget } from '../../../src/transport/ssh/target.ts';
import { connect, text } from '../../host/shell/support.ts';
import { scratch } from '../../support/scratch.ts';
import { type SshServer, type SshServerOptions, startSshServer } from '../../support/ssh-server.ts';

export async function serve(options?: SshServerOptions) {
  const server = await startSshServer(options);
  onTestFinished(() => server.close());
  return server;
}

export const homeEnv = (files = {}) => ({ HOME: scratch(files), PATH: process.env.PATH });

/** A connection that logs in with the server's own key and known_hosts, unless `target` says otherwise. */
export function connectTo(server: SshServer, target: Partial<SshTarget> = {}, context?: SshContext) {
  const { port, user, privateKeyFile, knownHostsFile } = server;
  const sshArgs = [...(target.sshArgs ?? []), '-F', 'none', '-o', `UserKnownHostsFile=${knownHostsFile}`];
  const defaults = {
    host: '127.0.0.1',
    port,
    user,
    privateKeyFile,
    hostKeyChecking: 'ask',
    timeoutSeconds: 20,
  } as const;
  return connect(new SshTransport({ ...defaults, ...target, sshArgs }, context ?? { env: homeEnv() }));
}

/** 'ok', or the error's name, message and mend. */
export function outcome(...args: Parameters<typeof connectTo>) {
  return text(connectTo(...args).shell(), 'printf ok').then(
    ({ stdout }) => stdout,
    (error) => `${error.name}: ${error.message} | ${error.mend}`,
  );
}

/** For `describe.each`: the same helpers, for each SSH client. */
export const CLIENTS = [undefined, 'ssh'].map((sshExecutable) => ({
  client: sshExecutable ? 'OpenSSH' : 'ssh2',
  connectTo: (server, target = {}, context = undefined) => connectTo(server, { sshExecutable, ...target }, context),
  outcome: (server, target = {}, context = undefined) => outcome(server, { sshExecutable, ...target }, context),
}));
