import { posix } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import { ensureAbsent, ensureFile } from '../../../host/ensure.ts';
import { bytesSource } from '../../../host/source.ts';
import { attributeParameters } from '../../files/attributes.ts';
import { defineModule } from '../../module.ts';
import { choice, path, text } from '../../types.ts';
import { hasRepositories, type Settings, withoutRepository, withRepository } from './repo-file.ts';
import { yumSettings } from './yum-settings.ts';

export const yumRepository = defineModule({
  name: 'yum_repository',
  summary: 'Adds or removes a repository of dnf or yum.',
  aliases: {
    ca_cert: 'sslcacert',
    client_cert: 'sslclientcert',
    client_key: 'sslclientkey',
    validate_certs: 'sslverify',
    excludepkgs: 'exclude',
  },
  secrets: ['password', 'proxy_password'],
  parameters: () => ({
    name: text()
      .refine((id) => /^[^[\]\n]+$/.test(id), 'must be one line, without brackets')
      .describe("The repository's id."),
    description: text().optional().describe('Its name for people.'),
    state: choice('present', 'absent').default('present').describe('Whether it should be there.'),
    file: text().optional().describe('The file that holds it, without `.repo`. Left out, it is `name`.'),
    reposdir: path().default('/etc/yum.repos.d').describe('The directory of that file.'),
    ...yumSettings(),
    ...attributeParameters(),
  }),

  async run({ name, description, state, file, reposdir, mode, owner, group, ...given }, { host }) {
    if (state === 'present' && !(given.baseurl || given.metalink || given.mirrorlist)) {
      throw new InputError("The yum_repository module needs one of 'baseurl', 'metalink' and 'mirrorlist'");
    }
    if (state === 'present' && description === undefined) {
      throw new InputError("The yum_repository module needs the parameter 'description'");
    }
    const dest = posix.join(reposdir, `${file || name}.repo`);
    const [directory, bytes] = await Promise.all([host.stat(reposdir, { follow: true }), host.read(dest)]);
    if (!directory) throw new InputError(`Repo directory '${reposdir}' does not exist.`, { mend: 'Make it first.' });

    const before = bytes?.toString() ?? '';
    const after =
      state === 'present'
        ? withRepository(before, name, settingsOf({ ...given, name: description }))
        : withoutRepository(before, name);
    if (hasRepositories(after)) await ensureFile(host, dest, bytesSource(after), { mode, owner, group });
    else if (after !== before) await ensureAbsent(host, dest);
    return { repo: name, state };
  },
});

function settingsOf(given: Record<string, string | boolean | string[] | undefined>): Settings {
  const settings = new Map<string, string>();
  for (const [name, value] of Object.entries(given)) {
    if (Array.isArray(value)) settings.set(name, value.join(name === 'baseurl' || name === 'gpgkey' ? '\n' : ' '));
    else if (value !== undefined) settings.set(name, typeof value === 'boolean' ? String(Number(value)) : value);
  }
  return settings;
}
