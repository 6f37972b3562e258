import { InputError } from '../../../base/errors.ts';
import type { Host } from '../../../host/host.ts';
import type { ModuleContext } from '../../module.ts';
import { fetchBytes } from '../fetch-bytes.ts';
import { keyserverUrl } from '../keys/keyserver.ts';
import { hasId, offeredKeys } from '../keys/public-key.ts';
import { Keyrings } from './keyrings.ts';
import { nameOf } from './source-lines.ts';

/** A personal package archive on Launchpad. */
export interface Ppa {
  readonly source: string;
  /** As older tools wrote the same source. */
  readonly formerSource: string;
  readonly fileName: string;
  readonly api: string;
}

export async function parsePpa(host: Host, repo: string, codename: string | undefined): Promise<Ppa> {
  const [, owner, name = 'ppa'] = /^ppa:([\w.+-]+)(?:\/([\w.+-]+))?$/.exec(repo) ?? [];
  if (!owner) throw new InputError(`'${repo}' does not name a PPA`, { mend: 'Write `ppa:OWNER/NAME`.' });
  const release = codename ?? (await ubuntuCodename(host));
  return {
    source: `deb https://ppa.launchpadcontent.net/${owner}/${name}/ubuntu ${release} main`,
    formerSource: `deb http://ppa.launchpad.net/${owner}/${name}/ubuntu ${release} main`,
    fileName: nameOf(`${repo} ${release}`),
    api: `https://api.launchpad.net/1.0/~${owner}/+archive/ubuntu/${name}`,
  };
}

async function ubuntuCodename(host: Host): Promise<string> {
  const release = String(await host.read('/etc/os-release'));
  const field = (name: string) => new RegExp(`^${name}="?(\\w+)`, 'm').exec(release)?.[1];
  const codename = field('UBUNTU_CODENAME') ?? (field('ID') === 'ubuntu' ? field('VERSION_CODENAME') : undefined);
  if (codename) return codename;
  throw new InputError('A PPA is built for Ubuntu, which this host does not run', {
    mend: 'Set `codename` to the Ubuntu release whose packages you want.',
  });
}

export async function trustPpa(context: ModuleContext, { api }: Ppa, checksCertificate: boolean): Promise<void> {
  const [about, keyrings] = await Promise.all([
    fetchBytes(context, api, checksCertificate),
    Keyrings.open(context.host),
  ]);
  const fingerprint = /"signing_key_fingerprint":\s*"([\dA-F]{40,64})"/.exec(about.toString())?.[1];
  if (!fingerprint) throw new InputError(`${api} names no signing key`, { mend: 'Check that the PPA has packages.' });
  if (keyrings.keys.some((key) => hasId(key, fingerprint))) return;
  const url = keyserverUrl('hkps://keyserver.ubuntu.com', fingerprint);
  const key = offeredKeys(await fetchBytes(context, url, checksCertificate), url).find((each) =>
    hasId(each, fingerprint),
  );
  if (!key) throw new InputError(`The key ${fingerprint} is not in ${url}`);
  await keyrings.add(key);
}
