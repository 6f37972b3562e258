import { InputError } from '../../../base/errors.ts';
import { shownUrl } from '../../../base/url.ts';
import { isUrl } from '../../../content/download/address.ts';
import { ensureAbsent, ensureDirectory, ensureFile } from '../../../host/ensure.ts';
import { bytesSource } from '../../../host/source.ts';
import { defineModule, type ModuleContext } from '../../module.ts';
import { choice, flag, integer, list, mode, text } from '../../types.ts';
import { fetchBytes } from '../fetch-bytes.ts';
import { isArmored } from '../keys/armor.ts';
import { offeredKeys } from '../keys/public-key.ts';
import { SOURCES } from './source-files.ts';

const KEYRINGS = '/etc/apt/keyrings';

const words = (about: string) => list(text()).optional().describe(about);
const yesOrNo = (about: string) => flag().optional().describe(about);

export const deb822Repository = defineModule({
  name: 'deb822_repository',
  summary: "Writes or removes a .sources file of apt's, with its key. It does not update the package lists.",
  parameters: () => ({
    name: text().describe('The name of the source, from which its files are named.'),
    state: choice('present', 'absent').default('present').describe('Whether the files should be there.'),
    types: list(choice('deb', 'deb-src')).default(['deb']).describe('Binary packages, source packages or both.'),
    uris: words('Where the repository is.'),
    suites: words('Its releases, or a path that ends in `/` for a flat repository.'),
    components: words('Its parts, such as `main`.'),
    architectures: words('The architectures to fetch lists for.'),
    languages: words('The languages to fetch descriptions in.'),
    targets: words('The kinds of list to fetch.'),
    signed_by: text().optional().describe('The key: a URL, a path on the host, a fingerprint or the armored text.'),
    enabled: yesOrNo('Whether apt uses the source.'),
    trusted: yesOrNo('Trust it without a signature.'),
    allow_insecure: yesOrNo('Use it even if it is not signed.'),
    allow_weak: yesOrNo('Accept a signature with a weak digest.'),
    allow_downgrade_to_insecure: yesOrNo('Use it even if it stops being signed.'),
    by_hash: yesOrNo('Fetch lists by their digests.'),
    pdiffs: yesOrNo('Fetch lists as differences.'),
    check_date: yesOrNo('Refuse a Release file from the future.'),
    check_valid_until: yesOrNo('Refuse a Release file that has expired.'),
    date_max_future: integer().optional().describe('How many seconds from the future a Release file may be.'),
    inrelease_path: text().optional().describe('Where the InRelease file is, if not in its usual place.'),
    mode: mode().default(0o644).describe('The permissions of the .sources file.'),
    install_python_debian: yesOrNo('Accepted from other playbooks: Python is never needed.'),
  }),

  async run({ state, mode, install_python_debian: _, ...fields }, context) {
    const { host } = context;
    const slug = slugOf(fields.name);
    const dest = `${SOURCES}/${slug}.sources`;
    if (state === 'absent') {
      const paths = [dest, `${KEYRINGS}/${slug}.asc`, `${KEYRINGS}/${slug}.gpg`];
      await Promise.all(paths.map((path) => ensureAbsent(host, path)));
      return { repo: null, dest, key_filename: null };
    }
    if (!fields.uris?.length || !fields.suites?.length) {
      throw new InputError("The deb822_repository module needs the parameters 'uris' and 'suites'");
    }
    const { signed_by = '' } = fields;
    const key_filename = isUrl(signed_by) ? await placeKey(context, signed_by, slug) : null;
    const repo = stanza({ ...fields, signed_by: key_filename ?? fields.signed_by });
    await ensureFile(host, dest, bytesSource(repo), { mode });
    return { repo, dest, key_filename };
  },
});

function slugOf(name: string): string {
  const slug = name
    .toLowerCase()
    .replace(/[_\s]+/g, '-')
    .replace(/[^a-z\d-]/g, '');
  if (slug) return slug;
  throw new InputError(`No file can be named for '${name}'`, { mend: 'Put a letter or a digit in the name.' });
}

async function placeKey(context: ModuleContext, url: string, slug: string): Promise<string> {
  const bytes = await fetchBytes(context, url);
  offeredKeys(bytes, shownUrl(url));
  const path = `${KEYRINGS}/${slug}.${isArmored(bytes) ? 'asc' : 'gpg'}`;
  await ensureDirectory(context.host, KEYRINGS, { mode: 0o755 });
  await ensureFile(context.host, path, bytesSource(bytes), { mode: 0o644 });
  return path;
}

type Field = string | number | boolean | string[] | undefined;

const ODD_LABELS: Readonly<Record<string, string>> = { name: 'X-Repolib-Name', uris: 'URIs' };

function stanza(fields: Record<string, Field>): string {
  const names = Object.keys(fields).filter((name) => fields[name] !== undefined);
  const labelOf = (name: string) => name.replaceAll('_', '-').replace(/\b\w/g, (letter) => letter.toUpperCase());
  return names
    .sort()
    .map((name) => `${ODD_LABELS[name] ?? labelOf(name)}:${formatted(fields[name])}\n`)
    .join('');
}

function formatted(value: Field): string {
  if (typeof value === 'boolean') return value ? ' yes' : ' no';
  const lines = [value].flat().join(' ').trim().split('\n');
  // An empty line would end the stanza, so a dot stands for it.
  return lines.length === 1 ? ` ${lines[0]}` : lines.map((line) => `\n    ${line.trim() || '.'}`).join('');
}
