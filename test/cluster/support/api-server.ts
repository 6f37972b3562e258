import { execFileSync, spawn } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { lab } from './lab.ts';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The lab's etcd and kube-apiserver on loopback, with no nodes and no controllers. */
export async function startApiServer() {
  const dir = mkdtempSync(join(tmpdir(), 'slipway-api-'));
  const programs = join(lab.paths.steps, 'kubernetes');
  const [store, peer, port] = await Promise.all([freePort(), freePort(), freePort()]);
  const [url, token, kubeconfig] = [`https://127.0.0.1:${port}`, 'token-of-the-test', join(dir, 'config')];
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  writeFileSync(join(dir, 'key'), privateKey.export({ type: 'pkcs1', format: 'pem' }));
  writeFileSync(join(dir, 'tokens'), `${token},admin,1,system:masters\n`);
  writeFileSync(
    kubeconfig,
    `clusters: [{name: a, cluster: {server: "${url}", insecure-skip-tls-verify: true}}]
users: [{name: a, user: {token: ${token}}}]
contexts: [{name: a, context: {cluster: a, user: a}}]
current-context: a`,
  );
  const start = (program: string, flags: string) => spawn(program, flags.split(/\s+/), { cwd: dir, stdio: 'ignore' });
  const etcd = `http://127.0.0.1:${store}`;
  const children = [
    start(
      join(lab.paths.steps, 'programs/usr/bin/etcd'),
      `--listen-client-urls=${etcd} --advertise-client-urls=${etcd} --listen-peer-urls=http://127.0.0.1:${peer}`,
    ),
    start(
      join(programs, 'kube-apiserver'),
      `--etcd-servers=${etcd} --bind-address=127.0.0.1 --advertise-address=127.0.0.1 --endpoint-reconciler-type=none
      --secure-port=${port} --cert-dir=. --token-auth-file=tokens --service-account-issuer=${url}
      --service-account-key-file=key --service-account-signing-key-file=key`,
    ),
  ];
  const ended = children.map((child) => once(child, 'exit'));
  const stop = async () => {
    for (const child of children) child.kill('SIGKILL');
    await Promise.all(ended);
    rmSync(dir, { recursive: true });
  };
  const environment = { HOME: dir, PATH: `${programs}:${process.env.PATH}`, K8S_AUTH_KUBECONFIG: kubeconfig };
  const ask = () =>
    execFileSync('kubectl', [`--kubeconfig=${kubeconfig}`, 'get', '--raw=/readyz'], {
      env: environment,
      stdio: 'pipe',
    });
  await vi.waitFor(ask, { timeout: 90_000, interval: 500 }).catch((error) => stop().then(() => Promise.reject(error)));
  return { url, token, kubeconfig, environment, stop };
}
