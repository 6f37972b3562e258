import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import ssh2, { type AuthContext, type AuthenticationType, type Connection, type ServerChannel } from 'ssh2';
import { exitCode } from '../../src/transport/exit-code.ts';

export interface SshServerOptions {
  /** 127.0.0.1 by default. */
  readonly address?: '::1';
  /** The login folder; a scratch folder by default. */
  readonly home?: string;
  /** Added to the environment of every command. */
  readonly env?: NodeJS.ProcessEnv;
  readonly password?: string;
  readonly methods?: AuthenticationType[];
  /** Public keys that may log in, besides that of `privateKeyFile`. */
  readonly authorizedKeys?: string[];
  /** Private host keys, besides the one in `knownHostsFile`. */
  readonly hostKeys?: string[];
  readonly maxSessions?: number;
  /** Shell text that runs before each command, as a profile does. */
  readonly profile?: string;
  /** Sent before the login. */
  readonly banner?: string;
  /** The program that is handed each command; /bin/sh by default. */
  readonly loginShell?: string;
  /** Stands in for /bin/sh in each command. */
  readonly binSh?: string;
  /** How many connections are dropped before one is served, as past MaxStartups. */
  readonly dropFirst?: number;
}

export type SshServer = Awaited<ReturnType<typeof startSshServer>>;

/** An Ed25519 key pair. ssh2 writes a key that starts with a zero byte wrongly, so such a one is drawn again. */
export function newKeyPair(passphrase?: string): { private: string; public: string } {
  const encryption = passphrase ? { passphrase, cipher: 'aes256-ctr', rounds: 1 } : undefined;
  const pair = ssh2.utils.generateKeyPairSync('ed25519', encryption);
  return ssh2.utils.parseKey(pair.private, passphrase) instanceof Error ? newKeyPair(passphrase) : pair;
}

/** A real SSH server on loopback that runs commands in /bin/sh as the current user. */
export async function startSshServer(options: SshServerOptions = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'slipway-sshd-')));
  const [hostKey, userKey] = [newKeyPair(), newKeyPair()];
  const settings = { home: folder, ...options, authorizedKeys: [userKey.public, ...(options.authorizedKeys ?? [])] };
  const user = userInfo().username;
  const counts = { connections: 0, sessions: 0 };
  const sockets = new Set<Socket>();

  const ssh = new ssh2.Server(
    { hostKeys: [hostKey.private, ...(options.hostKeys ?? [])], banner: options.banner },
    (client) => {
      client.on('error', () => {});
      client.on('authentication', (attempt) => authenticate(attempt, user, settings));
      serve(client, settings, counts);
    },
  );
  const listener = createServer({ noDelay: true }, (socket) => {
    if (++counts.connections <= (options.dropFirst ?? 0)) return socket.destroy();
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    return ssh.injectSocket(socket);
  });
  await once(listener.listen(0, options.address ?? '127.0.0.1'), 'listening');
  const { port } = listener.address() as AddressInfo;

  const [privateKeyFile, knownHostsFile] = [join(folder, 'id_ed25519'), join(folder, 'known_hosts')];
  writeFileSync(privateKeyFile, userKey.private, { mode: 0o600 });
  writeFileSync(knownHostsFile, `[127.0.0.1]:${port} ${hostKey.public}\n`);
  const cutLinks = () => {
    for (const socket of sockets) socket.destroy();
  };
  return {
    port,
    user,
    privateKeyFile,
    knownHostsFile,
    home: settings.home,
    hostKey: hostKey.public,
    counts,
    cutLinks,
    /** Stops reading from the open connections, as a host that has lost power does. */
    freezeLinks() {
      for (const socket of sockets) socket.pause();
    },
    async close() {
      cutLinks();
      await new Promise((resolve) => listener.close(resolve));
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

function authenticate(attempt: AuthContext, user: string, options: SshServerOptions): void {
  const { password, authorizedKeys = [], methods = password ? ['publickey', 'password'] : ['publickey'] } = options;
  const decide = (isGood: boolean) => (isGood ? attempt.accept() : attempt.reject(methods));
  if (attempt.username !== user || !methods.includes(attempt.method)) decide(false);
  else if (attempt.method === 'password') decide(attempt.password === password);
  else if (attempt.method === 'keyboard-interactive') {
    attempt.prompt([{ prompt: 'Password: ', echo: false }], ([answer]) => decide(answer === password));
  } else if (attempt.method === 'publickey') {
    const { key, blob, signature, hashAlgo } = attempt;
    const isProven = (text: string) => {
      const known = ssh2.utils.parseKey(text);
      if (known instanceof Error || !known.getPublicSSH().equals(key.data)) return false;
      return !blob || !signature || known.verify(blob, signature, hashAlgo) === true;
    };
    decide(authorizedKeys.some(isProven));
  } else decide(false);
}

function serve(client: Connection, options: SshServerOptions, counts: { sessions: number }): void {
  let open = 0;
  // ssh2 does not close a session whose input had ended when the link was lost.
  const hangUps: (() => void)[] = [];
  client.once('close', () => {
    for (const hangUp of hangUps) hangUp();
  });
  client.on('session', (accept, reject) => {
    if (open >= (options.maxSessions ?? 10)) return reject();
    open++;
    counts.sessions++;
    const session = accept();
    session.once('close', () => open--);
    session.once('exec', (acceptExec, _reject, { command }) => {
      const hangUp = run(command, acceptExec(), options);
      session.once('close', hangUp);
      hangUps.push(hangUp);
    });
  });
  client.on('tcpip', (accept, reject, { destIP, destPort }) => {
    if (destIP !== '127.0.0.1') return reject();
    const socket = connect({ host: destIP, port: destPort, noDelay: true }).on('error', reject);
    socket.on('connect', () => {
      const channel = accept().on('close', () => socket.destroy());
      socket.off('error', reject).on('error', () => channel.close());
      socket.pipe(channel).pipe(socket);
    });
  });
}

/** Returns a way to hang up, which closes the command's streams and, like sshd, sends no signal. */
function run(command: string, channel: ServerChannel, options: SshServerOptions): () => void {
  const { home, env, profile = '', binSh = '/bin/sh', loginShell = binSh } = options;
  const child = spawn(loginShell, ['-c', `${profile}\n${command.replaceAll('/bin/sh', binSh)}`], {
    cwd: home,
    env: { PATH: process.env.PATH, HOME: home, ...env },
    detached: true,
  });
  child.on('error', () => channel.close());
  channel.on('error', () => {});
  channel.pipe(child.stdin).on('error', () => channel.resume());
  child.stdout.pipe(channel, { end: false });
  child.stderr.pipe(channel.stderr, { end: false });
  child.on('exit', (code, signal) => channel.exit(exitCode(code, signal)));
  child.on('close', () => channel.end());
  return () => {
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
  };
}
