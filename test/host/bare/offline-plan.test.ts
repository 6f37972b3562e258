import { createHook } from 'node:async_hooks';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { create } from 'tar';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cachePath, packagePath } from '../../../src/base/paths.ts';
import { makePlan } from '../../../src/engine/plan/make-plan.ts';
import { loadProject } from '../../../src/engine/project.ts';
import { scratch } from '../../support/scratch.ts';

const SITE = packagePath('playbooks/site.yml');
const CLUSTER = '[masters]\ncp\n[workers]\nw1\n';

/** `opened` has each socket, name look-up and process that the plan asked Node for. */
async function offline(hosts: string, playbook = SITE, files = {}, env = {}) {
  const dir = scratch({ hosts, ...files });
  const project = await loadProject({
    playbooks: [playbook],
    cwd: dir,
    env: { HOME: dir, ...env },
    settings: { inventory: ['hosts'] },
    extraVars: [],
  });
  const [opened, said] = [[], []];
  const hook = createHook({ init: (_, type) => /TCP|UDP|PIPE|PROCESS|GETADDR|QUERY/.test(type) && opened.push(type) });
  hook.enable();
  const listener = ({ shown }) => shown && said.push(shown.msg);
  const { plan } = await makePlan(project, { offline: true, listener }).finally(() => hook.disable());
  const changes = plan.tasks.flatMap((task) => task.changes);
  const diffOf = (path: string) => changes.find((change) => change.path === path)?.diff;
  const downloads = changes.filter(({ kind }) => kind === 'download');
  return { ...plan, dir, opened, said, changes, diffOf, downloads };
}

function tasks(text: string, hosts = 'a', files = {}, env = {}) {
  return offline(hosts, 'play.yml', { 'play.yml': `- hosts: all\n  become: true\n  tasks:${text}`, ...files }, env);
}

describe('site.yml', () => {
  test('is planned in full, with no socket and no process', async () => {
    const plan = await offline('[masters]\ncp ansible_host=127.0.0.1 node_address=192.0.2.10\n[workers]\nlocalhost');
    expect(plan).toMatchObject({ status: 'changes', failures: [], opened: [], totals: { unknown: 0 } });
    expect(plan.downloads.map(({ digest }) => digest)).toEqual(Array(7).fill(expect.stringMatching(/^sha256:\w{64}$/)));
    expect(plan.diffOf('/etc/containerd/config.toml')).toContain('+version = 3');
    expect(plan.diffOf('/etc/kubernetes/kubeadm.yaml')).toMatch(/v1beta4.*advertiseAddress: 192\.0\.2\.10/s);
    expect(plan.changes.map(({ summary }) => summary)).toContain('kubeadm join');
    expect(plan.warnings).toEqual([expect.stringContaining('made-up'), expect.stringContaining('Ubuntu 24.04')]);
    expect(existsSync(join(plan.dir, '.kube'))).toBe(false);
  });

  test('follows stated facts', async () => {
    const plan = await offline(`${CLUSTER}[workers:vars]\nansible_architecture=aarch64\nansible_os_family=RedHat`);
    const hostsOf = (text: string) => plan.changes.find(({ url, summary }) => (url ?? summary)?.includes(text))?.hosts;
    expect(['amd64/kubeadm', 'libseccomp2'].map(hostsOf)).toEqual([['cp'], ['cp']]);
    expect(['arm64/kubeadm', 'containerd-static', 'container-selinux'].map(hostsOf)).toEqual(Array(3).fill(['w1']));
  });

  test('lists a download whose digest only its server has', async () => {
    const { downloads, failures } = await offline(`${CLUSTER}[all:vars]\nrunc_version=1.9.99`);
    expect(failures).toEqual([]);
    expect(downloads.filter(({ digest }) => !digest)).toMatchObject([{ version: '1.9.99' }]);
  });

  test('gives the same routes in any order of hosts', async () => {
    const routes = async (workers: string) =>
      (await offline(`[masters]\ncp\n[workers]\n${workers}`)).diffOf('/etc/slipway/pod-routes');
    const first = await routes('a\nb');
    expect(first.match(/ 198\.1[89]\./g)).toHaveLength(3);
    expect(await routes('b\na')).toBe(first);
  });

  test.each([
    ['cp ansible_processor_vcpus=1', 'w', /needs 2 CPUs/],
    ['cp ansible_architecture=riscv64', 'w', /its architecture is riscv64/],
    ['cp node_address=192.0.2.1', 'w node_address=192.0.2.1', /the same address/],
    ['cp node_address=10.244.0.5', 'w', /overlaps pod_subnet/],
    [`cp ansible_default_ipv4="{'address': '192.0.2.1', 'prefix': 24}"`, 'w node_address=203.0.113.1', /not on cp's/],
    ['cp ansible_distribution=Alpine', 'w', /bare Alpine host/],
    [`cp ansible_default_ipv4="{'address': '192.0.2.1', 'prefix': 24}"`, 'odd_name', /^$/],
    ['cp node_address=192.0.2.1', 'w node_address=203.0.113.1', /^$/],
    ['cp ansible_host=192.0.2.1 ansible_port=2201', 'w ansible_host=192.0.2.1 ansible_port=2202', /^$/],
  ])('checks %s with %s', async (master, worker, problem) => {
    const { failures } = await offline(
      `[masters]\n${master}\n[workers]\n${worker}`,
      packagePath('playbooks/preflight.yml'),
    );
    expect(failures.map(({ message }) => message).join()).toMatch(problem);
  });
});

describe('other playbooks', () => {
  test.each([
    ['', 'Ubuntu 24.04 noble Debian apt 1500'],
    ['ansible_distribution=Debian ansible_distribution_major_version=11', 'Debian 11 bullseye Debian apt 1500'],
    ['ansible_distribution=AlmaLinux ansible_distribution_version=9.4', 'AlmaLinux 9.4 NA RedHat dnf 1500'],
    [`ansible_pkg_mgr=yum ansible_default_ipv4="{'mtu': 9000}"`, 'Ubuntu 24.04 noble Debian yum 9000'],
  ])('get the facts of a host with "%s"', async (variables, expected) => {
    const names = 'distribution distribution_version distribution_release os_family pkg_mgr default_ipv4.mtu';
    const message = names.replace(/\S+/g, '{{ ansible_facts.$& }}');
    expect((await tasks(`\n  - debug: { msg: "${message}" }`, `a ${variables}`)).said).toEqual([expected]);
  });

  test('go as far as can be known', async () => {
    const plan = await tasks(
      `
  - file: { path: ~ops/notes, state: directory }
  - copy: { content: x, dest: /lib/systemd/system/x.service }
  - systemd: { name: x, state: started }
  - lineinfile: { path: /etc/ssh/sshd_config, line: Port 22 }
  - { command: uptime, check_mode: false }
  - { command: uptime, check_mode: false, delegate_to: localhost }
  - apt: { upgrade: dist }`,
      'a ansible_user=ops',
    );
    expect(plan).toMatchObject({ failures: [], opened: [] });
    expect(
      plan.tasks.map(({ changes, unknown }) => unknown[0]?.waitsFor ?? changes[0].path ?? changes[0].summary),
    ).toEqual([
      '/home/ops/notes',
      '/lib/systemd/system/x.service',
      'start x',
      'a connection',
      'uptime',
      'uptime',
      'a connection',
    ]);
  });

  test("read the controller's own files", async () => {
    const text = `\n  - { copy: { content: "new\\n", dest: ~/note }, delegate_to: localhost, become: false }`;
    const plan = await tasks(text, 'a', { note: 'old\n' });
    expect(plan.diffOf(join(plan.dir, 'note'))).toContain('-old\n+new');
  });

  test('need no rights on the controller', async () => {
    const text = '\n  - { file: { path: /etc/slipway-none, state: directory }, delegate_to: localhost, become: false }';
    vi.spyOn(process, 'getuid').mockReturnValue(65534);
    onTestFinished(() => vi.restoreAllMocks());
    expect((await tasks(text)).changes).toMatchObject([{ action: 'create', path: '/etc/slipway-none' }]);
  });

  test("name an archive's members only if the cache has it", async () => {
    const env = { SLIPWAY_CACHE: scratch() };
    const bytes = create({ sync: true, cwd: scratch({ tool: 'x' }) }, ['tool']).read();
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    const entry = `{ name: t.tar, path: /opt, tag: tar, sha256: "${sha256}" }`;
    const plan = () => tasks(`\n  - content: { manifest: { "http://127.0.0.1:1/": ${entry} } }`, 'a', {}, env);
    const download = { kind: 'download', digest: `sha256:${sha256}` };
    expect(await plan()).toMatchObject({ opened: [], changes: [download, { path: '/opt', content: 'unknown' }] });

    mkdirSync(cachePath(env, 'downloads/sha256'), { recursive: true });
    writeFileSync(cachePath(env, `downloads/sha256/${sha256}`), bytes);
    expect(await plan()).toMatchObject({ opened: [], changes: [download, { path: '/opt/tool', action: 'create' }] });
  });
});
