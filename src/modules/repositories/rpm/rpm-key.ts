import { InputError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import { shownUrl } from '../../../base/url.ts';
import { isUrl } from '../../../content/download/address.ts';
import type { Host } from '../../../host/host.ts';
import { assume } from '../../../host/probe.ts';
import { defineModule, type ModuleContext } from '../../module.ts';
import { rpmPackages } from '../../packages/dnf/installed.ts';
import { choice, flag, list, text } from '../../types.ts';
import { fetchBytes } from '../fetch-bytes.ts';
import { armor } from '../keys/armor.ts';
import { hasId, offeredKeys, type PublicKey, parseKeyId } from '../keys/public-key.ts';

/** rpm lists each key as a package of this name, whose version is the end of the key's fingerprint. */
const KEY_PACKAGE = 'gpg-pubkey';

export const rpmKey = defineModule({
  name: 'rpm_key',
  summary: 'Adds or removes a key that signs RPM packages. The host needs no gpg.',
  parameters: () => ({
    key: text().describe("The key's URL or its path on the host; to remove it, its id will do."),
    state: choice('present', 'absent').default('present').describe('Whether rpm should trust it.'),
    fingerprint: list(text()).default([]).describe('Import it only if it has one of these fingerprints.'),
    validate_certs: flag().default(true).describe("Check the server's certificate."),
  }),

  async run({ key: given, state, fingerprint, validate_certs }, context) {
    const { host } = context;
    const id = parseKeyId(given);
    const [packages, keys] = await Promise.all([
      host.look(rpmPackages),
      id ? [] : read(context, given, validate_certs),
    ]);
    const versions = packages.filter(({ name }) => name === KEY_PACKAGE).map(({ version }) => version);
    const versionsOf = (each: string) => versions.filter((version) => isSameId(version.toUpperCase(), each));

    if (state === 'absent') {
      const ids = id ? [id] : keys.map((key) => key.fingerprint);
      for (const version of new Set(ids.flatMap(versionsOf))) await erase(host, version);
    } else if (id && versionsOf(id).length === 0) {
      throw new InputError(`rpm cannot import the key ${id} by its id`, { mend: 'Give its URL or its path.' });
    } else {
      if (!id) checkFingerprint(keys, fingerprint);
      for (const key of keys) if (versionsOf(key.fingerprint).length === 0) await importKey(host, key);
    }
    return {};
  },
});

const isSameId = (one: string, other: string) => one.endsWith(other) || other.endsWith(one);

async function read(context: ModuleContext, place: string, checksCertificate: boolean): Promise<PublicKey[]> {
  if (isUrl(place) && !place.startsWith('file://')) {
    return offeredKeys(await fetchBytes(context, place, checksCertificate), shownUrl(place));
  }
  const path = place.replace(/^file:\/\//, '');
  const bytes = await context.host.read(path);
  if (!bytes) throw new InputError(`There is no file at ${path}`);
  return offeredKeys(bytes, path);
}

function checkFingerprint(keys: PublicKey[], fingerprints: string[]): void {
  const ids = fingerprints.flatMap((each) => parseKeyId(each) ?? []);
  if (fingerprints.length === 0 || keys.some((key) => ids.some((id) => hasId(key, id)))) return;
  const found = keys.map((key) => key.fingerprint).join(', ');
  throw new InputError(`The key's fingerprint is ${found}, not ${fingerprints.join(' or ')}`, {
    mend: "Check the fingerprint with the key's publisher. If it is right, do not trust this source.",
  });
}

async function importKey(host: Host, { fingerprint, bytes }: PublicKey): Promise<void> {
  const entry = { name: KEY_PACKAGE, epoch: null, version: fingerprint.slice(-8).toLowerCase(), release: '', arch: '' };
  await host.perform({
    kind: 'package',
    summary: `import the key ${fingerprint}`,
    script: `key=$(mktemp) || exit; trap 'rm -f "$key"' EXIT; cat >"$key" && rpm --import "$key"`,
    stdin: armor(bytes),
    leaves: [assume(rpmPackages, (packages) => [...packages, entry])],
  });
}

async function erase(host: Host, version: string): Promise<void> {
  await host.perform({
    kind: 'package',
    summary: `remove the key ${version.toUpperCase()}`,
    script: sh`rpm --erase --allmatches ${`${KEY_PACKAGE}-${version}`}`,
    leaves: [assume(rpmPackages, (all) => all.filter((each) => each.name !== KEY_PACKAGE || each.version !== version))],
  });
}
