import { createHash, getHashes } from 'node:crypto';
import { type Builtins, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { truthy } from '../python/compare.ts';
import { localOffset, strftime, strptime } from '../python/datetime.ts';
import { str } from '../python/str.ts';
import { asInt, asNumber, asText } from '../python/types.ts';
import type { Value } from '../value.ts';
import { crypt, randomText } from './crypt.ts';
import { toFloat } from './numbers.ts';

/** The namespace of Ansible's `to_uuid`, so that the same text gives the same UUID. */
const UUID_NAMESPACE = '361E6D51-FAEC-444A-9079-341386DA8E2E';

function digest(value: Value, name: Value = 'sha1'): string {
  const algorithm = str(name).replace('_', '-');
  if (!getHashes().includes(algorithm)) fail(`There is no hash '${algorithm}'`, 'Use md5, sha1, sha256 or sha512.');
  return createHash(algorithm).update(str(value)).digest('hex');
}

function toUuid(value: Value, namespace: Value = UUID_NAMESPACE): string {
  const prefix = Buffer.from(str(namespace).replaceAll('-', ''), 'hex');
  if (prefix.length !== 16) fail("The namespace of 'to_uuid' must be a UUID");
  const bytes = createHash('sha1').update(prefix).update(str(value)).digest();
  bytes[6] = (bytes.readUInt8(6) & 0x0f) | 0x50;
  bytes[8] = (bytes.readUInt8(8) & 0x3f) | 0x80;
  return bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function encodingOf(name: Value): BufferEncoding {
  const encoding = str(name).toLowerCase().replace(/[-_]/g, '');
  return Buffer.isEncoding(encoding)
    ? encoding
    : fail(`The encoding '${str(name)}' is not supported`, 'Use utf-8, utf-16-le or latin-1.');
}

export const ENCODING_FILTERS: Builtins = {
  b64encode: takes('encoding?', (value, encoding = 'utf8') =>
    Buffer.from(str(value), encodingOf(encoding)).toString('base64'),
  ),
  b64decode: takes('encoding?', (value, encoding = 'utf8') =>
    Buffer.from(str(value), 'base64').toString(encodingOf(encoding)),
  ),
  hash: takes('hashtype?', digest),
  checksum: plain(digest),
  sha1: plain(digest),
  md5: plain((value) => digest(value, 'md5')),
  to_uuid: takes('namespace?', toUuid),
  password_hash: takes(
    'hashtype? salt? salt_size? rounds?',
    (value, scheme = 'sha512', salt = null, size = 16, rounds = null) => {
      return crypt(
        asText(value),
        str(scheme),
        salt === null ? randomText(Math.min(asInt(size), 16)) : str(salt),
        rounds === null ? undefined : asInt(rounds),
      );
    },
  ),
  strftime: takes('second? utc?', (format, second = null, utc = false) => {
    const time = second === null ? Date.now() : (toFloat(second) ?? asNumber(second)) * 1000;
    return strftime(asText(format), time, truthy(utc) ? 0 : localOffset(time));
  }),
  to_datetime: takes('format?', (text, format = '%Y-%m-%d %H:%M:%S') => strptime(asText(text), asText(format))),
};
