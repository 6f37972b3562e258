import { expect, test } from 'vitest';
import { armor, dearmor } from '../../../../src/modules/repositories/keys/armor.ts';
import { keyserverUrl } from '../../../../src/modules/repositories/keys/keyserver.ts';
import { parseKeyId, parseKeys } from '../../../../src/modules/repositories/keys/public-key.ts';
import { FIRST, SECOND } from './samples.ts';

const binary = dearmor(Buffer.from(FIRST.text + SECOND.text));

test.each([
  ['two blocks', Buffer.from(`A note\n${FIRST.text}${SECOND.text}`)],
  [
    'headers and CRLF',
    Buffer.from((FIRST.text + SECOND.text).replace('\n', '\nVersion: 1\n').replaceAll('\n', '\r\n')),
  ],
  ['binary', binary],
])('reads %s', (_, bytes) => {
  expect(parseKeys(bytes)).toMatchObject([
    { fingerprints: [FIRST.fingerprint, FIRST.subkey], signedAt: Date.UTC(2024, 5) / 1000 },
    { fingerprint: SECOND.fingerprint, signedAt: Date.UTC(2024, 0) / 1000 },
  ]);
});

test.each([FIRST.text, SECOND.text])('armors as GnuPG does: %#', (text) => {
  expect(armor(dearmor(Buffer.from(text))).toString()).toBe(text);
});

test.each([Buffer.from('<html>'), binary.subarray(0, -1), binary.subarray(0, 2), Buffer.from([0x9b, 1])])(
  'what is no whole keyring is none: %#',
  (bytes) => expect(parseKeys(bytes)).toBeUndefined(),
);

test.each([
  ['0x9b5e427b', '9B5E427B'],
  ['B19B 9C49 9B5E 427B', 'B19B9C499B5E427B'],
  ['427B', undefined],
  ['/etc/key', undefined],
])('the id %s', (text, id) => expect(parseKeyId(text)).toBe(id));

test.each([
  ['keys.example', 'http://keys.example:11371'],
  ['hkp://keys.example:80', 'http://keys.example'],
  ['hkps://keys.example/', 'https://keys.example'],
])('the key server %s', (server, origin) => {
  expect(keyserverUrl(server, 'AB')).toBe(`${origin}/pks/lookup?op=get&options=mr&search=0xAB`);
});
