import { InputError } from '../../../base/errors.ts';
import { shownUrl } from '../../../base/url.ts';
import { defineModule, type ModuleContext, type ParametersOf } from '../../module.ts';
import { choice, flag, path, text } from '../../types.ts';
import { fetchBytes } from '../fetch-bytes.ts';
import { keyserverUrl } from '../keys/keyserver.ts';
import { hasId, longId, offeredKeys, type PublicKey, parseKeyId } from '../keys/public-key.ts';
import { Keyrings } from './keyrings.ts';

const aptKeyParameters = () => ({
  url: text().optional().describe('Where to download the key.'),
  data: text().optional().describe('The key itself, armored.'),
  file: path().optional().describe('A file on the host that holds the key.'),
  keyserver: text().optional().describe('A key server to ask for the key that `id` names.'),
  id: text().optional().describe("The key's id or fingerprint. If the host has that key, nothing is downloaded."),
  keyring: path().optional().describe('The keyring to change. Left out, apt trusts the key for every source.'),
  state: choice('present', 'absent').default('present').describe('Whether the host should have the key.'),
  validate_certs: flag().default(true).describe("Check the server's certificate."),
});

type Parameters = ParametersOf<typeof aptKeyParameters>;

export const aptKey = defineModule({
  name: 'apt_key',
  summary: "Adds or removes a key that signs apt's sources. The host needs neither apt-key nor gpg.",
  writes: 'keyring',
  parameters: aptKeyParameters,

  async run(parameters, context) {
    const given = givenId(parameters);
    const [keyrings, offered] = await Promise.all([
      Keyrings.open(context.host, parameters.keyring),
      given ? undefined : obtain(parameters, context),
    ]);
    const id = given ?? longId(offered?.[0]?.fingerprint ?? '');
    const before = keyrings.keys;

    if (parameters.state === 'absent') await keyrings.remove(id);
    else if (offered || !before.some((key) => hasId(key, id))) {
      for (const key of offered ?? (await obtain(parameters, context, id))) await keyrings.add(key);
    }
    const after = keyrings.keys;
    const isSame = after.length === before.length && after.every((key) => before.includes(key));
    const names = { id: parameters.id || id, key_id: id, fp: id.slice(-16), short_id: id.slice(-8) };
    return { ...names, before: idsOf(before, id), after: isSame ? undefined : idsOf(after, id) };
  },
});

/** In the short form if the key was named so, for `id in before` to hold. */
function idsOf(keys: PublicKey[], like: string): string[] {
  const ids = keys.flatMap(({ fingerprints }) => fingerprints.map(longId));
  return ids.map((id) => id.slice(-like.length));
}

function givenId({ id, url, data, file, keyserver }: Parameters): string | undefined {
  if ([url, data, file, keyserver].filter(Boolean).length > 1) {
    throw new InputError("The apt_key module takes only one of 'url', 'data', 'file' and 'keyserver'");
  }
  if (!id) return undefined;
  const parsed = parseKeyId(id);
  if (parsed) return parsed;
  throw new InputError(`'${id}' is not the id of a key`, { mend: 'Give its fingerprint, in quotes.' });
}

async function obtain(parameters: Parameters, context: ModuleContext, id?: string): Promise<PublicKey[]> {
  const { origin, bytes } = await readSource(parameters, context, id);
  const keys = offeredKeys(bytes, origin);
  if (!id) return keys;
  const named = keys.filter((key) => hasId(key, id));
  // Anyone can upload to a key server, so only the key that was asked for is taken from one.
  if (named.length > 0) return parameters.keyserver ? named : keys;
  throw new InputError(`The key ${id} is not in ${origin}`, {
    mend: `It has ${keys.map(({ fingerprint }) => fingerprint).join(', ')}. Check the id with the key's publisher.`,
  });
}

async function readSource(parameters: Parameters, context: ModuleContext, id?: string) {
  const { data, file, keyserver, validate_certs } = parameters;
  if (data) return { origin: "the parameter 'data'", bytes: Buffer.from(data) };
  if (file) {
    const bytes = await context.host.read(file);
    if (!bytes) throw new InputError(`There is no file at ${file}`);
    return { origin: file, bytes };
  }
  const url = keyserver && id ? keyserverUrl(keyserver, id) : parameters.url;
  if (!url) throw new InputError("The apt_key module needs 'url', 'data', 'file', or 'keyserver' with 'id'");
  return { origin: shownUrl(url), bytes: await fetchBytes(context, url, validate_certs) };
}
