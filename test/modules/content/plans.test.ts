import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { makePlan } from '../../../src/engine/plan/make-plan.ts';
import { run } from '../../../src/engine/run.ts';
import { httpServer } from '../../support/http-server.ts';
import { project } from '../../support/play.ts';
import { scratch } from '../../support/scratch.ts';
import { isInstalled, sha256, tarOf, tree } from './support.ts';

const OLD = tarOf({ 'bin/a': 'a', 'bin/b': 'b', old: 'old' });
const NEW = tarOf({ 'bin/a': 'a', 'bin/b': 'B', new: 'new' });

async function site(tasks, routes = {}) {
  const server = await httpServer({ '/t-1.0.tar': OLD, '/t-2.0.tar': NEW, '/tool': 'tool', ...routes });
  const root = scratch({ 'kept.tar': OLD });
  const shared = { root, url: server.url, content_receipts_dir: scratch() };
  const playbook = `- { hosts: all, environment: { no_proxy: "*" }, tasks: [${tasks}] }`;
  const load = async (version) => {
    const { loaded } = await project(playbook, {
      files: { 'local.tar': OLD },
      extraVars: [JSON.stringify({ ...shared, version })],
    });
    return { ...loaded, env: { ...loaded.env, SLIPWAY_CACHE: scratch() } };
  };
  const state = () => [tree(root), tree(shared.content_receipts_dir)];
  const named = (effects) =>
    effects.flatMap((each) => (each.kind === 'file' ? `${each.action} ${relative(root, each.path)}` : [])).sort();

  async function plan(version = '1.0') {
    const before = state();
    const { plan } = await makePlan(await load(version));
    expect([plan.failures, state()]).toEqual([[], before]);
    const changes = plan.tasks.flatMap((task) => task.changes);
    return { ...plan, files: named(changes), digests: changes.flatMap(({ digest }) => digest ?? []) };
  }
  async function apply(version = '1.0') {
    const effects = [];
    const { status } = await run(await load(version), {
      diff: true,
      listener: (event) => effects.push(...(event.effects ?? [])),
    });
    expect(status).toBe('ok');
    return named(effects);
  }
  return { root, plan, apply };
}

const content = (place) =>
  `content: { download_on: ${place}, manifest: [{ url: "{{ url }}/t-{{ version }}.tar", path: "{{ root }}", tag: tar }] }`;
const unarchive = (src, remote = true) => `unarchive: { src: "${src}", dest: "{{ root }}", remote_src: ${remote} }`;
const ALL = ['create bin', 'create bin/a', 'create bin/b', 'create old'];

test('a plan sees that an archive puts back what an earlier task overwrites', async () => {
  const overwrite = '{ copy: { content: "{{ version }}", dest: "{{ root }}/old" }, when: version == "2.0" }';
  const { plan, apply } = await site(`${overwrite}, { ${unarchive('{{ root }}/kept.tar')} }`);
  await apply();
  expect([(await plan()).files, (await plan('2.0')).files]).toEqual([[], ['change old', 'change old']]);
});

describe.skipIf(!isInstalled('curl'))('a plan', () => {
  test.each([
    ['content', content('controller')],
    ['content that the node downloads', content('node')],
    ['a local archive', unarchive('local.tar', false)],
    ['an archive on the host', unarchive('{{ root }}/kept.tar')],
    ['an archive at a URL', unarchive('{{ url }}/t-1.0.tar')],
  ])('of %s lists the members that the run then changes', async (_, task) => {
    const { root, plan, apply } = await site(task);
    expect([(await plan()).files, await apply()]).toEqual([ALL, ALL]);
    expect((await plan()).status).toBe('unchanged');
    writeFileSync(join(root, 'bin/b'), 'edited');
    expect([(await plan()).files, await apply()]).toEqual([['change bin/b'], ['change bin/b']]);
  });

  test.each(['controller', 'node'])(
    'of a new version, downloaded on the %s, has its digest and what goes',
    async (place) => {
      const { plan, apply } = await site(content(place));
      await apply();
      const files = ['change bin/b', 'create new', 'remove old'];
      expect(await plan('2.0')).toMatchObject({ files, digests: [`sha256:${sha256(NEW)}`] });
      expect(await apply('2.0')).toEqual(files);
    },
  );

  test('of an archive that only the node can reach has its digest, and removes nothing', async () => {
    const forCurl = ({ headers }, response) =>
      /^curl/.test(headers['user-agent']) ? response.end(NEW) : response.writeHead(403).end();
    const { plan, apply } = await site(content('node'), { '/t-2.0.tar': forCurl });
    await apply();
    expect(await plan('2.0')).toMatchObject({ files: ['change '], digests: [`sha256:${sha256(NEW)}`] });
  });

  test.each([
    ['unarchive', unarchive('{{ root }}/got')],
    ['copy', 'copy: { src: "{{ root }}/got", dest: "{{ root }}/copy", remote_src: true }'],
  ])('of get_url and then %s waits for the download', async (_, task) => {
    const { root, plan, apply } = await site(
      `{ name: Get, get_url: { url: "{{ url }}/t-{{ version }}.tar", dest: "{{ root }}/got", force: true } }, ${task}`,
    );
    const expectWaiting = ({ tasks: [get, next] }) => {
      expect(get.changed).toEqual(['a']);
      expect(next.changes).toMatchObject([{ content: 'unknown' }]);
    };
    expectWaiting(await plan());
    await apply();
    expect(readFileSync(join(root, 'got'))).toEqual(OLD);
    expect((await plan()).status).toBe('unchanged');
    expectWaiting(await plan('2.0'));
  });
});
