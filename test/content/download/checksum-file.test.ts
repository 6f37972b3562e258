import { expect, test } from 'vitest';
import { findDigest } from '../../../src/content/download/checksum-file.ts';

const [RIGHT, WRONG] = ['a'.repeat(64), 'b'.repeat(64)];

test.each([
  ['a bare digest', RIGHT.toUpperCase(), RIGHT],
  ['a binary mark and CRLF', `${WRONG} *runc.amd64.asc\r\n${RIGHT} *runc.amd64\r\n`, RIGHT],
  [
    'a signed list',
    `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n${WRONG}  xrunc.amd64\n${RIGHT}  runc.amd64\n`,
    RIGHT,
  ],
  ['a build folder', `${RIGHT}  release/runc.amd64`, RIGHT],
  ["BSD's form", `SHA256 (runc.amd64) = ${RIGHT}`, RIGHT],
  ['another file', `${WRONG}  runc.arm64`, undefined],
  ['two folders', `${RIGHT}  a/runc.amd64\n${WRONG}  b/runc.amd64`, undefined],
  ['a web page', '<html>', undefined],
])('%s', (_, text, digest) => expect(findDigest(text, 'runc.amd64', 'sha256')).toBe(digest));
