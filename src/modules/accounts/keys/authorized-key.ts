import { posix } from 'node:path';
import { InputError, SlipwayError } from '../../../base/errors.ts';
import { ensureAttributes, ensureDirectory, replaceFile } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { type UserEntry, userEntry } from '../../../host/users.ts';
import { routeFor } from '../../content/route.ts';
import { decode, encode } from '../../files/encoding.ts';
import { locate } from '../../files/real-path.ts';
import { defineModule, type ModuleContext, type ParametersOf } from '../../module.ts';
import { choice, flag, path, text } from '../../types.ts';
import { type Key, parseKey, parseOptions, withKeys, withoutKeys } from './key-file.ts';

const oneLine = () => text().refine((value) => !value.trim().includes('\n'), 'must be one line');

const parameters = () => ({
  user: text().describe('The user whom the keys let in.'),
  key: text().describe('Public keys, one on each line, or a URL that gives them.'),
  state: choice('present', 'absent').default('present').describe('Whether the file has them.'),
  key_options: oneLine().optional().describe('Options to put before each key, as in `no-pty,from="10.0.0.1"`.'),
  comment: oneLine().optional().describe("A comment in place of each key's own."),
  exclusive: flag().default(false).describe('Remove everything else from the file.'),
  path: path().optional().describe("The file, if it is not the user's `.ssh/authorized_keys`."),
  manage_dir: flag().default(true).describe("On a change, make the file's directory, and keep it to the user alone."),
  follow: flag().default(false).describe('If the file is a link, write to its target.'),
  validate_certs: flag().default(true).describe("Check the certificate of the URL's server."),
});

type Wanted = ParametersOf<typeof parameters>;

export const authorizedKey = defineModule({
  name: 'authorized_key',
  collection: 'ansible.posix',
  summary: 'Adds or removes the SSH keys that may log in as a user.',
  parameters,

  async run(wanted, context) {
    const { host } = context;
    const [user, keys] = await Promise.all([host.look(userEntry(wanted.user)), keysOf(wanted, context)]);
    if (!user) {
      throw new SlipwayError(`There is no user ${wanted.user}`, { mend: 'Make it first, with the user module.' });
    }
    const keyfile = wanted.path ?? posix.join(user.home, '.ssh/authorized_keys');
    const before = decode((await host.read(keyfile)) ?? Buffer.alloc(0));
    const after = wanted.state === 'present' ? withKeys(before, keys, wanted) : withoutKeys(before, keys);
    if (after !== before) await save(host, keyfile, after, user, wanted);
    return { key_options: null, comment: null, path: null, ...wanted, keyfile };
  },
});

async function keysOf(wanted: Wanted, context: ModuleContext): Promise<Key[]> {
  const lines = (await keyText(wanted, context)).split('\n').filter((line) => /^\s*[^\s#]/.test(line));
  if (lines.length === 0 && wanted.exclusive && /^\w+:\/\//.test(wanted.key)) {
    throw new SlipwayError('The URL gives no key, so `exclusive` would remove them all', { mend: 'Check the URL.' });
  }
  return lines.map((line, index) => {
    const key = parseKey(line);
    // The line is not shown, since it may be part of a private key.
    if (!key) {
      throw new InputError(`Key ${index + 1} of the parameter 'key' is not a public SSH key`, {
        mend: "Give the text of a .pub file, as in `{{ lookup('file', 'id.pub') }}`.",
      });
    }
    const options = wanted.key_options === undefined ? key.options : parseOptions(wanted.key_options);
    return { ...key, options, comment: wanted.comment?.trim() ?? key.comment };
  });
}

async function keyText({ key, validate_certs }: Wanted, context: ModuleContext): Promise<string> {
  if (/^https?:\/\//.test(key))
    return (await routeFor(context, key)).fetcher.text({ url: key.trim(), insecure: !validate_certs });
  if (!key.startsWith('file://')) return key;
  const file = key.trim().slice('file://'.length);
  const bytes = await context.host.read(file);
  if (!bytes) throw new SlipwayError(`There is no file ${file} on the host`);
  return decode(bytes);
}

async function save(host: Host, file: string, content: string, user: UserEntry, wanted: Wanted): Promise<void> {
  const owners = { owner: user.name, group: user.group };
  const [{ path, info }, directory] = await Promise.all([
    locate(host, file, wanted),
    // The user may have made .ssh a link to a directory that is not theirs to own.
    locate(host, posix.dirname(file), wanted),
  ]);
  const closed = { mode: 0o700, ...owners };
  if (!directory.info) await ensureDirectory(host, directory.path, wanted.manage_dir ? closed : {});
  else if (wanted.manage_dir) await ensureAttributes(host, directory.path, directory.info, closed);
  await replaceFile(host, path, info, bytesSource(encode(content)), { mode: 0o600, ...owners });
}
