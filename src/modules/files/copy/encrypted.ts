import { createReadStream } from 'node:fs';
import { text } from 'node:stream/consumers';
import { InputError } from '../../../base/errors.ts';

const HEADER = '$ANSIBLE_VAULT;';

/** Ansible would decrypt such a file on its way, so to pass it on as it is would give a host the wrong content. */
export async function refuseEncrypted(file: string): Promise<void> {
  if ((await text(createReadStream(file, { end: HEADER.length - 1 }))) !== HEADER) return;
  throw new InputError('Cannot put a file that is encrypted with a vault on a host', {
    origin: { file },
    mend: 'Decrypt it first, or copy it as it is with `decrypt: false`.',
  });
}
