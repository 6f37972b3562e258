import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import { codeOf, InputError } from '../../base/errors.ts';
import { DOCKER_HUB } from './reference.ts';

/** The value of an Authorization header, for each registry that has a login. */
export type Credentials = ReadonlyMap<string, string>;

const entrySchema = z.object({ auth: z.string(), username: z.string(), password: z.string() }).partial();
const configSchema = z.object({ auths: z.record(z.string(), entrySchema).nullish() });
const HUB_HOSTS = new Set(['index.docker.io', 'registry-1.docker.io']);

export function dockerConfigFile(env: NodeJS.ProcessEnv): string {
  return join(env.DOCKER_CONFIG || join(env.HOME || homedir(), '.docker'), 'config.json');
}

/** The logins that `docker login` wrote. */
export async function readCredentials(file: string): Promise<Credentials> {
  const credentials = new Map<string, string>();
  for (const [key, { auth, username, password }] of Object.entries(await readAuths(file))) {
    const login = auth || (username && Buffer.from(`${username}:${password ?? ''}`).toString('base64'));
    if (login) credentials.set(registryOf(key), `Basic ${login.trim()}`);
  }
  return credentials;
}

async function readAuths(file: string) {
  try {
    return configSchema.parse(JSON.parse((await readFile(file, 'utf8')).trim() || '{}')).auths ?? {};
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return {};
    // The parser's own message would quote the file, passwords and all.
    throw new InputError(`Cannot read the registries' logins: ${codeOf(error) ?? "this is not Docker's config"}`, {
      origin: { file },
      mend: 'Make it readable JSON, as `docker login` writes it, or name another folder in DOCKER_CONFIG.',
    });
  }
}

/** Older tools wrote a URL as the key. */
function registryOf(key: string): string {
  const host = key.replace(/^https?:\/\//, '').replace(/\/.*/s, '');
  return HUB_HOSTS.has(host) ? DOCKER_HUB : host;
}
