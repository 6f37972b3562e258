import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';
import { GATEWAY } from '../../../src/lab/network.ts';
import { keyPair } from '../../support/key-pair.ts';
import { currentVariables, lacksMicromamba, OLDER, publishCurrent } from '../support/current.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

const [served, client] = [keyPair('registry', GATEWAY), keyPair('node')];
const LOGIN = 'ops:open sesame';
const CRICTL = 'github.com/kubernetes-sigs/cri-tools/releases/download/v1.34.99/crictl-v1.34.99-linux-amd64.tar.gz';

async function startRegistry() {
  const settings = JSON.stringify({ ...served, ca: client.cert, login: LOGIN });
  const script = packagePath('test/cluster/support/guarded-registry.js');
  const argv = [packagePath('bin/slipway.js'), 'lab', 'run', process.execPath, script, settings];
  const child = spawn(process.execPath, argv, { stdio: ['pipe', 'pipe', 'inherit'] });
  const log = [];
  createInterface(child.stdout).on('line', (line) => log.push(line));
  await vi.waitFor(() => expect(log).not.toEqual([]), { timeout: 60_000 });
  return { url: `https://${GATEWAY}:${log.shift()}`, log, stop: () => child.stdin.end() };
}

describe.skipIf(lacksMicromamba)('a registry that asks for everything', () => {
  const rig = new Rig();
  let [node, registry, mirrors] = [];
  const pull = (name) => lab.sh(node, `crictl pull ${name}/library/busybox:latest`);

  beforeAll(async () => {
    [[node], registry] = await Promise.all([rig.boot(1), startRegistry(), publishCurrent()]);
    rig.regroup({ masters: [node] });
    await lab.sh(node, `curl -fsS https://${CRICTL} | tar -xzC /usr/local/bin`);
    const { url } = registry;
    const access = {
      ca: served.cert,
      client_cert: client.cert,
      client_key: client.key,
      headers: { 'X-Tenant': 'blue' },
      username: 'ops',
      password: 'open sesame',
    };
    mirrors = {
      'mirrored.example:5000': { mirrors: [{ url, ...access }], server: `${url}/nothing` },
      'direct.example': { server: url, ...access },
      'token.example': { server: `${url}/v2/by-token`, override_path: true, ...access },
      'no-ca.example': { server: url, ...access, ca: null },
      'unverified.example': { server: url, ...access, ca: null, skip_verify: true },
      'no-client.example': { server: url, ...access, client_cert: null, client_key: null },
      'no-header.example': { server: url, ...access, headers: null },
      'no-login.example': { server: url, ...access, username: null, password: null },
    };
  });

  afterAll(async () => {
    registry?.stop();
    await rig.close();
  });

  test.each([
    ['1.6', () => ({})],
    ['2', () => ({ ...currentVariables(OLDER), preflight_ignore: ['containerd'] })],
  ])('containerd %s pulls with all of it, and with no less', async (major, versions) => {
    rig.set({ ...versions(), containerd_registry_mirrors: mirrors });
    const planned = await rig.plan('containerd', 'cgroups');
    const { stdout, stderr } = await rig.apply('containerd', 'cgroups', '--diff', '-vvv');
    expect(await lab.sh(node, 'ctr version')).toMatch(new RegExp(`Server:\\s+Version: +v?${major}\\.`));

    for (const name of ['mirrored.example:5000', 'direct.example', 'unverified.example']) await pull(name);
    expect(registry.log.splice(0).join('\n')).toMatch(/^200 .*manifests\/latest\?ns=mirrored/m);
    await expect(pull('no-ca.example')).rejects.toThrow('x509');
    await expect(pull('no-client.example')).rejects.toThrow(/tls|reset|broken pipe|EOF/);
    await expect(pull('no-header.example')).rejects.toThrow('400');
    await expect(pull('no-login.example')).rejects.toThrow(/401|authorization failed/);
    if (major === '2') await pull('token.example');
    else await expect(pull('token.example')).rejects.toThrow('403');

    const said = JSON.stringify(planned) + stdout + stderr + (await lab.sh(node, 'journalctl'));
    for (const secret of ['sesame', btoa(LOGIN), client.key.split('\n')[1]]) expect(said).not.toContain(secret);
    const readable = `grep -rlE 'Basic |PRIVATE KEY' /etc/containerd /var/lib/slipway | xargs stat -c %a | sort -u`;
    expect(await lab.sh(node, readable)).toBe('600\n');
    expect((await rig.plan('cgroups')).code).toBe(0);
  });

  test('taken out, they leave only what the user wrote', async () => {
    await lab.sh(node, 'cd /etc/containerd/certs.d; mkdir mine.example; echo "[host]" >mine.example/hosts.toml');
    rig.set(currentVariables(OLDER));
    await rig.apply('cgroups');
    expect(await lab.sh(node, 'cd /etc/containerd/certs.d; echo * */*')).toBe('mine.example mine.example/hosts.toml\n');
    expect(await lab.sh(node, 'cat /etc/containerd/config.toml; ls /var/lib/slipway/receipts')).not.toMatch(
      /certs\.d|registries/,
    );
    expect((await rig.plan('cgroups')).code).toBe(0);
  });
});
