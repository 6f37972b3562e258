import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { digestOfBytes } from '../../../../src/host/source.ts';
import { converge } from '../../../../src/modules/kubernetes/etcd/converge.ts';
import { writeConfig } from '../../../../src/modules/kubernetes/etcd/service.ts';
import { ETCD_CONFIG, ETCD_PROGRAM, FIRST_START } from '../../../../src/modules/kubernetes/etcd/state.ts';
import { ETCD_UNIT } from '../../../../src/modules/kubernetes/paths.ts';

const url = (name) => `https://${name}:2380`;
const listOf = (names) => [...names].map((name) => `${name}=${url(name)}`).join();
const founding = (names) => ({ 'initial-cluster-state': 'new', 'initial-cluster': listOf(names) });
const RUNS = { hasData: true, isRunning: true };

/** Converges hosts whose files are in memory, and tells what was started, and what etcd was asked to do. */
async function story(states, { listed = '', unreachable = [] } = {}) {
  const told = [];
  const members = Object.entries(states).map(async ([name, { isUpgraded, ...state }]) => {
    const files = new Map([ETCD_PROGRAM, ETCD_UNIT].map((path) => [path, Buffer.from(path)]));
    const host = {
      read: async (path) => files.get(path),
      digest: async (path) => files.get(path) && digestOfBytes(files.get(path)),
      stat: async (path, options) =>
        options ? { type: 'directory' } : files.get(path) && { type: 'file', mode: 0o600 },
      apply: async ({ path, source }) => (source ? files.set(path, source.bytes) : files.delete(path)),
      async look({ script, parse }) {
        const rows = [...listed].map((each) => `1, started, ${each}, ${url(each)}, , false\n`).join('');
        if (script.includes('member list')) return parse({ code: 0, stdout: rows });
        return { exists: true, enabled: true, uid: 0 };
      },
      async perform({ summary }) {
        const initial = parse(String(files.get(FIRST_START) ?? '{}'));
        const how = initial.name
          ? ` as ${initial['initial-cluster-state']} ${initial['initial-cluster'].replace(/=[^,]+/g, '')}`
          : '';
        if (/^(re)?start/.test(summary)) told.push(`${name} ${summary.split(' ')[0]}s${how}`);
        told.push(...(/has (.*)/.exec(summary)?.slice(1) ?? []));
        if (summary.endsWith('healthy') && told.at(-1) !== 'healthy') told.push('healthy');
      },
    };
    const wanted = { name, 'initial-advertise-peer-urls': url(name), 'initial-cluster-state': 'existing' };
    await writeConfig(host, ETCD_CONFIG, wanted);
    const record = [...files].map(([path, bytes]) => `${digestOfBytes(bytes)}  ${path}\n`).join('');
    files.set('/run/etcd/started-with', Buffer.from(record));
    if (isUpgraded) files.set(ETCD_PROGRAM, Buffer.from('newer'));
    return { name, host, wanted, config: wanted, chosen: [], isInPlay: true, seconds: 1, ...state };
  });
  await converge(await Promise.all(members), unreachable, { progress() {}, warn: (message) => told.push(message) });
  return told.join('; ');
}

test.each([
  ['bare hosts found a cluster together', { b: {}, a: {} }, '', 'b starts as new a,b; a starts as new a,b; healthy'],
  ['a sound cluster is left alone', { a: RUNS, b: RUNS }, 'ab', ''],
  [
    'new hosts join one at a time, even if they are listed first',
    { b: {}, c: {}, a: RUNS },
    'a',
    'healthy; added b as a learner; b starts as existing a,b; promoted b; healthy; added c as a learner; c starts as existing a,b,c; promoted c; healthy',
  ],
  [
    'a founding that was cut short is finished',
    { a: { ...RUNS, firstStart: founding('ab') }, b: { firstStart: founding('ab') } },
    'ab',
    'b starts as new a,b; healthy',
  ],
  [
    'the list of an abandoned founding starts no second cluster',
    { b: { firstStart: founding('b') }, a: RUNS },
    'a',
    'healthy; added b as a learner; b starts as existing a,b; promoted b; healthy',
  ],
  [
    'a learner that was left is promoted',
    { b: { ...RUNS, firstStart: { 'initial-cluster-state': 'existing' } }, a: RUNS },
    'ab',
    'b starts as existing a,b; promoted b; healthy',
  ],
  [
    'a member that lost its data is replaced',
    { a: RUNS, b: RUNS, c: {} },
    'abc',
    'removed the earlier c; healthy; added c as a learner; c starts as existing a,b,c; promoted c; healthy',
  ],
  [
    'stopped members start together',
    { a: { hasData: true }, b: { hasData: true } },
    'ab',
    'a starts; b starts; healthy',
  ],
  [
    'a new program restarts each member in the play, between health checks',
    {
      a: { ...RUNS, isUpgraded: true },
      b: { ...RUNS, isUpgraded: true, isInPlay: false },
      c: { ...RUNS, isUpgraded: true },
    },
    'abc',
    'healthy; a restarts; healthy; c restarts; healthy',
  ],
])('%s', async (_, states, listed, expected) => {
  expect(await story(states, { listed })).toBe(expected);
});

test('a member that the group lacks is warned of', async () => {
  expect(await story({ a: RUNS }, { listed: 'ab' })).toMatch(/^etcd has the member b, which is not in the group/);
});

test('no cluster is founded while a host, which may have the data, cannot be asked', async () => {
  await expect(story({ a: {} }, { unreachable: ['b'] })).rejects.toThrow('this run lacks b');
});
