import { createPrivateKey, X509Certificate } from 'node:crypto';
import { InputError } from '../../../base/errors.ts';
import { readPlain } from '../../../base/text-file.ts';
import { findLocalFile } from '../../../content/local-file.ts';
import type { Scope } from '../../../template/scope.ts';
import type { Access } from './settings.ts';

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** The CA's certificates, and the client's with its key, each as the text of one file. */
export function pemsOf({ ca, client_cert, client_key }: Access, scope: Scope): { ca?: string; client?: string } {
  const read = (option: string, given: string) => {
    if (given.includes('-----BEGIN ')) return given;
    // It may be a key in another form, which the error for a missing file would show.
    if (given.includes('\n') || /^[A-Za-z\d+/=]{64,}$/.test(given)) throw notPem(option, 'text');
    return readPlain(findLocalFile(given, 'files', scope), scope.vault).bytes.toString();
  };
  const authorities = ca === undefined ? undefined : certificatesIn('ca', read('ca', ca)).join('');
  if (client_cert === undefined) return { ca: authorities };

  const text = read('client_cert', client_cert);
  const chain = certificatesIn('client_cert', text);
  const key = keyIn(client_key === undefined ? text : read('client_key', client_key));
  if (!chain[0]?.checkPrivateKey(key)) {
    throw new InputError('client_key is not the key of client_cert', { mend: 'Give the two halves of one pair.' });
  }
  return { ca: authorities, client: chain.join('') + key.export({ type: 'pkcs8', format: 'pem' }) };
}

function certificatesIn(option: string, text: string): X509Certificate[] {
  try {
    return (text.match(CERTIFICATE) ?? [text]).map((block) => new X509Certificate(block));
  } catch {
    throw notPem(option, 'certificate');
  }
}

function keyIn(text: string) {
  try {
    return createPrivateKey(text);
  } catch {
    throw notPem('client_key', 'key without a passphrase');
  }
}

function notPem(option: string, what: string): InputError {
  return new InputError(`${option} is no PEM ${what}`, { mend: 'Give the text, or a file on the controller.' });
}
