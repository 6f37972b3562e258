import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assignPodSubnets } from '../../../src/modules/kubernetes/preflight/pod-subnets.ts';
import { Subnet } from '../../../src/modules/kubernetes/subnet.ts';
import { slipway } from '../../support/cli.ts';
import { play } from '../../support/play.ts';
import { scratch } from '../../support/scratch.ts';

const inventory = (workers) => `[masters]\ncp\n[workers]\n${workers.split(' ').join('\n')}\n[grafana]\ndash\n`;
const SAY = `- { hosts: 'all,localhost', tasks: [debug: { msg: "{{ hosts_of_other_shards | sort | join(' ') }}" }] }`;

async function shards(count, { workers = 'a b c d e', limit = undefined } = {}) {
  const runs = Array.from({ length: count }, (_, index) =>
    play(SAY, { files: { hosts: inventory(workers) }, options: { shard: { number: index + 1, count }, limit } }),
  );
  return (await Promise.all(runs)).map(({ recap, said }) => ({
    own: Object.keys(recap).sort().join(' '),
    others: said[0]?.split(': ')[1],
  }));
}

test.each([
  [1, {}, ['a b c cp d dash e localhost']],
  [2, {}, ['a c cp dash e localhost', 'b d']],
  [2, { workers: 'd cp b e a c' }, ['a c cp dash e localhost', 'b d']],
  [3, { workers: 'a b' }, ['a cp dash localhost', 'b', '']],
  [2, { limit: 'b,c,d' }, ['c', 'b d']],
  [2, { limit: 'b' }, ['', 'b']],
])('%i shards of %j', async (count, traits, expected) => {
  expect((await shards(count, traits)).map(({ own }) => own)).toEqual(expected);
});

test('a shard knows the hosts that the others have within --limit', async () => {
  expect((await shards(2, { limit: 'cp,b,c' })).map(({ others }) => others)).toEqual(['b', 'c cp']);
});

test('a shard gives the same pod subnets, whichever of them other shards have already written', () => {
  const hosts = fc.uniqueArray(fc.record({ last: fc.nat(60), isWritten: fc.boolean() }), {
    selector: ({ last }) => last,
    maxLength: 8,
  });
  const assign = (claims) => assignPodSubnets(claims, Subnet.parse('10.244.0.0/21'), 24);
  const property = fc.property(hosts, (all) => {
    const claims = all.map(({ last, isWritten }) => ({ host: `n${last}`, address: `192.0.2.${last}`, isWritten }));
    const first = assign(claims);
    expect(
      assign(claims.map((claim) => ({ ...claim, held: claim.isWritten ? first.get(claim.host) : undefined }))),
    ).toEqual(first);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each(['0/2', '3/2', '1/0', '2', '1/2/3', '1.5/2'])('--shard %s is refused', async (value) => {
  const { code, stderr } = await slipway(['run', 'site', `--shard=${value}`], { cwd: scratch() });
  expect([code, stderr]).toEqual([1, expect.stringContaining('Give K/N')]);
});

test('an inventory without workers cannot be split', async () => {
  await expect(play(SAY, { options: { shard: { number: 1, count: 2 } } })).rejects.toThrow(
    '`workers`, which has no host',
  );
});
