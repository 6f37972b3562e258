import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { localHost } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

test.each(['plain', '-r', 'back\\slash *', `line\n${'0'.repeat(64)} break`])(
  'a big file named %j is hashed among others',
  async (name) => {
    const files = { first: 'first', [name]: 'a'.repeat(1_000_000), last: 'last' };
    const [root, host] = [scratch(files), localHost()];
    const digests = await Promise.all(['absent', ...Object.keys(files)].map((each) => host.digest(`${root}/${each}`)));
    const expected = Object.values(files).map((text) => createHash('sha256').update(text).digest('hex'));
    expect(digests).toEqual([undefined, ...expected]);
  },
);
