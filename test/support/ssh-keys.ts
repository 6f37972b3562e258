import { execFileSync } from 'node:child_process';
import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

export const sshKeygen = (...args: string[]) => String(execFileSync('ssh-keygen', ['-q', ...args]));

export function newKey(path: string, passphrase = '') {
  sshKeygen('-t', 'ed25519', '-a', '1', '-N', passphrase, '-f', path);
  return path;
}

const SK_TYPE = 'sk-ssh-ed25519@openssh.com';
const APPLICATION = 'ssh:';
const [LIST, LISTED, SIGN, SIGNED, FAILED] = [11, 12, 13, 14, 5];

const uint32 = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
const sized = (...parts: (string | Buffer)[]) =>
  Buffer.concat(parts.flatMap((part) => [uint32(Buffer.byteLength(part)), Buffer.from(part)]));
const sha256 = (data: string | Buffer) => createHash('sha256').update(data).digest();

/** An agent with one `sk-` key, which signs in software as a touched token would (OpenSSH's PROTOCOL.u2f). */
export async function tokenAgent(socket: string) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const key = sized(SK_TYPE, Buffer.from(publicKey.export({ format: 'jwk' }).x, 'base64url'), APPLICATION);
  const touchAndCount = Buffer.from([1, 0, 0, 0, 1]);
  const reply = (request: Buffer) => {
    if (request[4] === LIST) return [Buffer.of(LISTED), uint32(1), sized(key, 'token')];
    if (request[4] !== SIGN) return [Buffer.of(FAILED)];
    const data = request.subarray(5 + 4 + key.length + 4, -4);
    const signature = sign(null, Buffer.concat([sha256(APPLICATION), touchAndCount, sha256(data)]), privateKey);
    return [Buffer.of(SIGNED), sized(Buffer.concat([sized(SK_TYPE, signature), touchAndCount]))];
  };
  const agent = createServer((client) => {
    let request = Buffer.alloc(0);
    client.on('data', (chunk) => {
      request = Buffer.concat([request, chunk]);
      if (request.length < 4 || request.length < 4 + request.readUInt32BE(0)) return;
      client.write(sized(Buffer.concat(reply(request))));
      request = Buffer.alloc(0);
    });
  });
  onTestFinished(() => void agent.close());
  await once(agent.listen(socket), 'listening');
  return `${SK_TYPE} ${key.toString('base64')}`;
}

/** The file that `ssh-keygen -t ed25519-sk` writes, for a token that does not exist. */
export function tokenKeyFile() {
  const key = sized(SK_TYPE, Buffer.alloc(32, 9), APPLICATION);
  const secret = Buffer.concat([uint32(7), uint32(7), key, Buffer.of(1), sized('handle', '', '')]);
  const padding = Buffer.from([1, 2, 3, 4, 5, 6, 7].slice(0, -secret.length & 7));
  const body = [
    Buffer.from('openssh-key-v1\0'),
    sized('none', 'none', ''),
    uint32(1),
    sized(key, Buffer.concat([secret, padding])),
  ];
  const label = 'OPENSSH PRIVATE KEY-----\n';
  return {
    private: `-----BEGIN ${label}${Buffer.concat(body).toString('base64')}\n-----END ${label}`,
    public: `${SK_TYPE} ${key.toString('base64')}`,
  };
}
