import { expect, test } from 'vitest';
import { CommandError } from '../../../src/host/errors.ts';
import { explained } from '../../../src/modules/packages/apt/explain.ts';

test.each([
  ['The following signatures were invalid: EXPKEYSIG 234654DA9A296436', 'has expired'],
  ['Policy rejected packet type because: Signature Packet v3 is not considered secure', 'kind of signature'],
  ["couldn't be verified because the public key is not available: NO_PUBKEY 234654DA9A296436", 'lacks'],
  ['E: Held packages were changed and -y was used without --allow-change-held-packages.', 'is held'],
])('%s', (stderr, mend) => {
  expect(explained(new CommandError('Cannot', { code: 100, stdout: '', stderr })).mend).toContain(mend);
});
