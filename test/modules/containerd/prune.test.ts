import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pruneImages } from '../../../src/modules/containerd/prune/prune.ts';
import { pruneScript, removalScript } from '../../../src/modules/containerd/prune/script.ts';
import { digest, hasRealCtr, standInCtr } from '../../support/ctr.ts';
import { localHost, runModule } from '../../support/module.ts';
import { plan, play } from '../../support/play.ts';

const hub = (name) => `docker.io/library/${name}`;
const image = (name, more = {}) => ({ id: name, names: [name.includes('/') ? name : hub(name)], ...more });
const RULES = { namespace: 'k8s.io', images: [], exclude: [], pause_image: '' };

async function prune(node, rules = {}) {
  const { environment, removed } = standInCtr(node);
  const result = await runModule(pruneImages, rules, { host: localHost({ environment }) });
  const kept = Object.fromEntries(result.kept.map(({ name, reason }) => [name, reason]));
  return { result, kept, removed: removed() };
}

describe.skipIf(hasRealCtr)('the rules', () => {
  const node = {
    images: [
      image('old:1', { names: [hub('old:1'), `${hub('old')}@${digest('old:1')}`], size: '1.5 MiB' }),
      image('web:1'),
      image('registry.k8s.io/pause:3.9'),
      image('pause:2'),
      image('held:1', { labels: 'io.cri-containerd.pinned=pinned' }),
      image('spare:1'),
      image('own:1', { isImported: true }),
    ],
    containers: [{ name: 'web', image: hub('web:1'), layers: 'web:1' }],
    config: '    sandbox_image = "registry.k8s.io/pause:3.9"\n',
  };
  const rules = { exclude: ['spare'], pause_image: 'pause:2' };

  test.each([[[]], [['*']]])('with the list %j, only the unused image goes, by all its names', async (images) => {
    const { result, kept, removed } = await prune(node, { ...rules, images });
    expect(removed).toEqual(node.images[0].names);
    expect(result).toMatchObject({ changed: true, bytes: 1.5 * 2 ** 20 });
    expect(kept).toEqual({
      [hub('web:1')]: 'used',
      'registry.k8s.io/pause:3.9': 'pause',
      [hub('pause:2')]: 'pause',
      [hub('held:1')]: 'pinned',
      [hub('spare:1')]: 'excluded',
      [hub('own:1')]: 'imported',
    });
  });

  test("the timer's script removes the same", () => {
    const { environment, removed } = standInCtr(node);
    execFileSync('sh', ['-c', pruneScript({ ...RULES, ...rules })], { env: environment });
    expect(removed()).toEqual(node.images[0].names);
  });

  test('an imported image goes when that is asked for', async () => {
    expect((await prune(node, { images: ['own:1'], imported: true })).removed).toEqual([hub('own:1')]);
  });

  test("containerd 2's pause image is known by its config", async () => {
    const config = "      sandboxer = 'podsandbox'\n      sandbox = 'example.com/wait:1'\n";
    expect((await prune({ images: [image('example.com/wait:1')], config })).kept).toEqual({
      'example.com/wait:1': 'pause',
    });
  });

  test("a container keeps its image after the tag has moved, and that image's other digests", async () => {
    const former = `${hub('web')}@${digest('former')}`;
    const images = [image('web:1'), { id: 'former', names: [former] }, image('copy:1', { config: 'web:1' })];
    const containers = [{ name: 'web', image: hub('web:1'), layers: 'former' }];
    const { kept, removed } = await prune({ images, containers });
    expect(removed).toEqual([]);
    expect(kept).toEqual({ [former]: 'used', [hub('web:1')]: 'used', [hub('copy:1')]: 'used' });
  });

  const images = ['app:latest', 'app:1.2', 'app:1x2', 'apple:1', 'example.com:5000/team/app:1'].map((name) =>
    image(name),
  );

  test.each([
    ['app', ['app:latest']],
    ['app:1.2', ['app:1.2']],
    ['app:1.*', ['app:1.2']],
    ['app*', ['app:latest', 'app:1.2', 'app:1x2', 'apple:1']],
    ['example.com:5000/team/*', ['example.com:5000/team/app:1']],
    [`apple@${digest('apple:1')}`, ['apple:1']],
    [digest('apple:1 config').slice(7, 19), ['apple:1']],
    ['other', []],
  ])('%s lists %j', async (pattern, names) => {
    const { removed } = await prune({ images }, { images: [pattern] });
    expect(removed).toEqual(names.flatMap((name) => image(name).names));
  });

  test('an excluded name stands for all its tags, and for no other name', async () => {
    const { removed } = await prune({ images }, { exclude: ['app'] });
    expect(removed).toEqual([hub('apple:1'), 'example.com:5000/team/app:1']);
  });

  test('an image that came into use after the survey stays, and one that came since is left', () => {
    const { environment, removed } = standInCtr(node);
    const said = execFileSync('sh', ['-c', removalScript(RULES, [digest('web:1')])], { env: environment });
    expect(String(said)).toMatch(/^used /);
    expect(removed()).toEqual([]);
  });

  test.each(['images', 'content', 'containers', 'snapshots', 'config'])(
    'without its %s, nothing goes',
    async (file) => {
      const { bin, environment, removed } = standInCtr(node);
      rmSync(join(bin, file));
      expect(await runModule(pruneImages, {}, { host: localHost({ environment }) })).toMatchObject({ failed: true });
      expect(removed()).toEqual([]);
    },
  );
});

describe.skipIf(hasRealCtr)('the role', () => {
  const PLAYBOOK = `- hosts: all
  environment: { PATH: "{{ path }}" }
  roles: [prune_images]`;

  /** Three nodes with an unused image each. The containerd of `c` does not answer. */
  function nodes(variables = {}) {
    const [a, b, c] = [1, 2, 3].map(() => standInCtr({ images: [image('old:1')] }));
    rmSync(join(c.bin, 'images'));
    const files = {
      hosts: '[masters]\na\n[workers]\nb\nc',
      'host_vars/a.json': JSON.stringify({ path: a.environment.PATH }),
      'host_vars/b.json': JSON.stringify({ path: b.environment.PATH, node_labels: { os: '{{ ansible_system }}' } }),
      'host_vars/c.json': JSON.stringify({ path: c.environment.PATH }),
    };
    const pruned = () => Object.keys({ a, b }).filter((name) => ({ a, b })[name].removed().length > 0);
    // The timer would be this machine's.
    return { given: { files, extraVars: [JSON.stringify(variables)], settings: { tagsSkip: ['timer'] } }, pruned };
  }

  test.each([
    [{ prune_success_percent: 66 }, ['a', 'b'], '2 of 3'],
    [{ prune_nodes: 'all:!c' }, ['a', 'b'], '2 of 2'],
    [{ prune_nodes: ['masters'] }, ['a'], '1 of 1'],
    [{ prune_node_labels: { os: 'Linux' } }, ['b'], '1 of 1'],
  ])('%j prunes %j', async (variables, hosts, tally) => {
    const { given, pruned } = nodes(variables);
    const { status, said, failures } = await play(PLAYBOOK, given);
    expect(status, JSON.stringify(failures)).toBe('ok');
    expect(said.at(-1)).toContain(`Pruning succeeded on ${tally} nodes`);
    expect(pruned()).toEqual(hosts);
  });

  test.each([
    [{ prune_success_percent: 67 }, 'on 2 of 3 nodes, which is less than 67%', ['a', 'b']],
    [{ prune_success_percent: 101 }, 'prune_success_percent is 101', []],
    [{ prune_nodes: 'wokers' }, 'prune_nodes matches no host', []],
    [{ prune_node_labels: { os: 'Plan 9' } }, 'none passes the filters', []],
    [{ prune_node_labels: ['os'] }, 'labels', []],
    [{ prune_exclude: ['a|b*'] }, 'not a pattern for images', []],
    [{ prune_imported: true }, 'not confirmed', []],
  ])('%j fails with "%s"', async (variables, message, hosts) => {
    const { given, pruned } = nodes(variables);
    const { status, failures } = await play(PLAYBOOK, given);
    expect(status).toBe('failed');
    expect(failures.at(-1).message).toContain(message);
    expect(pruned()).toEqual(hosts);
  });

  test('a plan lists images and bytes, and removes nothing', async () => {
    const { given, pruned } = nodes({ prune_nodes: 'a' });
    const { tasks, failures } = await plan(PLAYBOOK, given);
    expect(failures).toEqual([]);
    expect(tasks.flatMap(({ changes }) => changes)).toMatchObject([
      {
        summary: 'remove 1 image of 1024 bytes from k8s.io',
        diff: expect.stringContaining(`-${hub('old:1')}  1024 bytes`),
      },
    ]);
    expect(pruned()).toEqual([]);
  });
});
