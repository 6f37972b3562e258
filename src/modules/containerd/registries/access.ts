import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import { isAtLeast, type Version } from '../../kubernetes/version.ts';
import type { Access } from './settings.ts';

const SECRET_HEADER = /auth|token|key|secret|cookie|pass/i;

/** These take a password only at their token service, to which containerd sends a host's headers from 2.1. */
const WANTS_TOKEN = /^((registry-1\.)?docker\.io|ghcr\.io|quay\.io|registry\.gitlab\.com)$/;

const basic = ({ username, password }: Access) => Buffer.from(`${username}:${password}`).toString('base64');

/** hosts.toml has no place for a login but a header. */
export function headersOf(access: Access): Record<string, string[]> {
  if (access.token !== undefined) return { ...access.headers, Authorization: [`Bearer ${access.token}`] };
  if (access.password !== undefined) return { ...access.headers, Authorization: [`Basic ${basic(access)}`] };
  return access.headers ?? {};
}

/** In every form in which they are given or written. */
export function secretsOf(access: Access): string[] {
  const values = Object.entries(headersOf(access)).flatMap(([name, each]) => (SECRET_HEADER.test(name) ? each : []));
  return [access.password ?? [], values.map((value) => value.replace(/^(Basic|Bearer) /, ''))].flat();
}

/** @param host Whom it reaches. Undefined for whichever registry an image names. */
export function checkAccess(subject: string, access: Access, host: string | undefined, containerd?: Version): Unmet[] {
  const { username, password, token, client_cert, client_key, headers = {}, capabilities } = access;
  const faults: Unmet[] = [];
  const add = (message: string, mend: string) => faults.push({ message: `${subject} ${message}`, mend });
  const logins = [password, token, Object.keys(headers).find((name) => /^authorization$/i.test(name))];

  if ((username === undefined) !== (password === undefined)) add('has half a login', 'Give a username and a password.');
  if (username?.includes(':')) add('has a username with a colon', 'HTTP cannot send one. Use another account.');
  if (password === '' || token === '') add('has an empty password or token', 'Fill it in, or leave it out.');
  if (logins.filter((login) => login !== undefined).length > 1)
    add('has more than one login', 'Keep one of password, token and the Authorization header.');
  if (client_key !== undefined && client_cert === undefined) add('has a client_key alone', 'Give its client_cert.');
  if (capabilities?.length === 0) add('has no capabilities', 'List pull, and resolve for tags, or leave them out.');
  if (host === undefined && secretsOf(access).length > 0)
    add('would send its login to every registry', 'Put the login under one of its mirrors, or name a server.');
  if (password && WANTS_TOKEN.test(host ?? '') && containerd && !isAtLeast(containerd, 2, 1))
    add(
      `has a password for ${host}, which containerd cannot use before 2.1`,
      'Give pods an image pull secret instead.',
    );
  return faults;
}
