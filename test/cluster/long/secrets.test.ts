import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';
import { sh } from '../../../src/base/shell-words.ts';
import { awkward } from '../../support/awkward.ts';
import { keyPair } from '../../support/key-pair.ts';
import { renderRoles, template } from '../../support/render-role.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig } from '../support/rig.ts';
import { startProxy } from '../support/start-proxy.ts';

const WATCHER = packagePath('test/cluster/support/watch-commands.pl');
const AS_NOBODY = 'setpriv --reuid=65534 --regid=65534 --clear-groups';
const PROXY_LOGIN = "ops:proxy-Zk4$(a)';&";
const client = keyPair('node');

const rig = new Rig();
const saved = (name) => join(rig.inventory, name);
const secrets = {
  'the become password': 'become-Qx7',
  "the proxy's password": 'proxy-Zk4',
  "the proxy's login": btoa(PROXY_LOGIN),
  "the registry's password": 'registry-Wm9',
  "the registry's login": btoa('ops:registry-Wm9'),
  "the registry's client key": client.key.split('\n')[1],
};
const foundIn = (text) => Object.keys(secrets).filter((name) => text.includes(secrets[name]));
let [nodes, proxy, said] = [[], undefined, ''];

/** In a process namespace of its own, so that the watcher sees the run and nothing else of this machine. */
async function watched(...args) {
  const script = sh`perl ${WATCHER} >>${saved('commands')} & slipway ${args} -i ${saved('hosts')}`;
  const { code, stdout, stderr } = await lab.run(['unshare', '--pid', '--fork', '--mount-proc', 'sh', '-c', script]);
  expect(code, stdout.slice(stdout.search(/^(fatal|✖)/m)).slice(0, 5000) + stderr).toBe(0);
  said += stdout + stderr;
}

/** Those that kubeadm made up. */
async function learnClusterSecrets([master]) {
  const { items } = JSON.parse(await rig.kubectl('--namespace kube-system get secrets --output json'));
  const tokens = items.flatMap(({ data }) => data?.['token-secret'] ?? []);
  expect(tokens).toHaveLength(2);
  for (const [index, token] of tokens.entries()) secrets[`bootstrap token ${index}`] = atob(token);
  for (const name of ['ca.key', 'sa.key', 'etcd/ca.key'])
    secrets[name] = (await lab.sh(master, `cat /etc/kubernetes/pki/${name}`)).split('\n')[2];
  const kubeconfig = await lab.sh(master, 'cat /etc/kubernetes/admin.conf');
  secrets["the admin's key"] = /client-key-data: .{100}(.{40})/.exec(kubeconfig)[1];
  secrets['the admin kubeconfig, as slurp gives it'] = btoa(kubeconfig).slice(-200, -160);
}

beforeAll(async () => {
  [nodes, proxy] = await Promise.all([rig.boot(2), startProxy(PROXY_LOGIN)]);
  const password = `it's "become-Qx7" $(id)`;
  const hash = String(execFileSync('openssl', ['passwd', '-6', '-stdin'], { input: password })).trim();
  const prepare = sh`useradd -m -p ${hash} deploy; cp -r ~ops/.ssh ~deploy; chown -R deploy ~deploy
    echo 'deploy ALL=(ALL) ALL' >/etc/sudoers.d/deploy; touch /root/start
    printf %s ${readFileSync(WATCHER, 'utf8')} >/root/watch.pl
    systemd-run --unit=watch --property=StandardOutput=file:/root/commands perl /root/watch.pl`;
  await Promise.all(nodes.map((node) => lab.sh(node, prepare)));

  rig.regroup({ masters: [nodes[0]], workers: [nodes[1]] });
  const access = { username: 'ops', password: 'registry-Wm9', client_cert: client.cert, client_key: client.key };
  rig.set({
    ansible_user: 'deploy',
    ansible_become_password: password,
    http_proxy: `http://${PROXY_LOGIN}@${proxy.address}`,
    containerd_registry_mirrors: { 'private.example': { server: 'https://10.214.0.1', ...access } },
  });
  rig.set({ content_download_on: 'node' }, nodes[1]);

  await watched('plan', 'site', '-vvvv', '--out', saved('plan'));
  await watched('run', 'site', '-vvvv', '--diff', '--events', saved('events'), '--junit', saved('junit'));
  await Promise.all(nodes.map((node) => lab.sh(node, 'systemctl stop watch')));
  await learnClusterSecrets(nodes);
});

afterAll(async () => {
  proxy?.stop();
  await rig.close();
});

test('the cluster is built with the logins', async () => {
  expect(await rig.readyNodes()).toEqual(nodes);
  expect(proxy.log).toContain(`${addressOf(nodes[1])} admitted github.com:443`);
  expect(proxy.log).toContain(`${addressOf(nodes[0])} admitted k8s.gcr.io:443`);
});

test('no secret is in the output, the saved plan, the events or the JUnit report', () => {
  for (const text of [said, ...['plan', 'events', 'junit'].map((name) => readFileSync(saved(name), 'utf8'))]) {
    expect(text).toContain('kubeadm');
    expect(foundIn(text)).toEqual([]);
  }
});

test('no secret was in a process list, and none is in a journal', async () => {
  const ofNodes = await Promise.all(nodes.map((node) => lab.sh(node, 'cat /root/commands; journalctl --all')));
  const lists = [readFileSync(saved('commands'), 'utf8'), ...ofNodes];
  expect([/ run site /, /^kubeadm init/m, /^curl .*^kubeadm join/ms].map((seen, at) => seen.test(lists[at]))).toEqual([
    true,
    true,
    true,
  ]);
  expect(lists.map(foundIn)).toEqual([[], [], []]);
});

test('no secret is in a file or a unit that any user can read', async () => {
  const patterns = Object.values(secrets).flatMap((secret) => ['-e', secret]);
  const written = 'find / /run /tmp /dev/shm -xdev -type f -cnewer /root/start -print0';
  for (const node of nodes) {
    const holders = (reader) => lab.sh(node, `${written} | ${reader} ${sh`xargs -0 grep -lsF ${patterns}`} || :`);
    expect(await holders('')).toContain('/etc/containerd/proxy.env');
    expect(await holders(AS_NOBODY)).toBe('');
    expect(foundIn(await lab.sh(node, "systemctl show '*'"))).toEqual([]);
  }
  const open = execFileSync('find', [saved('.kube'), saved('plan'), saved('events'), '-type', 'f', '-perm', '/077']);
  expect(String(open)).toBe('');
});

test("systemd reads any text back from the proxy's environment file", async () => {
  const values = fc.sample(awkward, { seed: 1, numRuns: 200 });
  const proxy_environment = Object.fromEntries(values.map((value, index) => [`V${index}`, value]));
  const { file } = await renderRoles({ file: template('containerd', 'proxy.env.j2') }, { proxy_environment });
  const read = sh`printf %s ${file} >/root/env; systemd-run --quiet --pipe --property=EnvironmentFile=/root/env env -0`;
  const variables = (await lab.sh(nodes[1], read)).split('\0');
  expect(variables).toEqual(expect.arrayContaining(values.map((value, index) => `V${index}=${value}`)));
});
