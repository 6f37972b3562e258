// What a login may need that ssh2 lacks. Each answer can follow "because of".
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { promisify } from 'node:util';
import { LoginDeniedError, NoCommonAlgorithmError } from './failures.ts';
import type { Hop } from './hop.ts';
import type { Keyring } from './keyring.ts';
import { hasAuthority, knownKeys } from './known-hosts.ts';
import type { Option, Options } from './options.ts';
import { isBuiltIn } from './ssh-args.ts';

const anyOf = (list: string) => new RegExp(`^(${list.trim().replace(/\s+/g, '|')})$`, 'i');

/** In a config file, these change who is trusted, how one logs in, or what a command finds. */
const MATTERS = anyOf(`
  BindAddress BindInterface CanonicalizeHostname CertificateFile GSSAPIDelegateCredentials GSSAPIKeyExchange
  HostbasedAuthentication KnownHostsCommand Match PKCS11Provider ProxyUseFdpass RemoteForward RevokedHostKeys SetEnv
  VerifyHostKeyDNS`);

/** Distributions set these for every host in /etc, so only the user's own count. */
const ALGORITHMS = anyOf(`
  Ciphers HostKeyAlgorithms KexAlgorithms MACs PubkeyAcceptedAlgorithms PubkeyAcceptedKeyTypes RequiredRSASize`);

const HARDWARE_KEY = /sk-(ssh-ed25519|ecdsa-sha2-nistp256)(-cert-v01)?@openssh\.com/;
const CERTIFICATE = /^\S+-cert-v01@openssh\.com /m;
const HELPER_MS = 5000;

export function optionNeed(options: Options): string | undefined {
  const option = options.all.find((each) => matters(each) && options.first(each.name) === each && !isBuiltIn(each));
  if (!option) return undefined;
  const { name, argument, origin } = option;
  return origin
    ? `the option ${name} at ${origin.file}:${origin.line}`
    : `the SSH argument ${argument?.split(/[= ]/)[0]}`;
}

function matters({ name, words: [value = ''], origin }: Option): boolean {
  if (!origin) return true;
  if (MATTERS.test(name)) return !/^(no|none|false)$/i.test(value);
  // A plus only adds to the defaults.
  return ALGORITHMS.test(name) && !origin.file.startsWith('/etc/') && !value.startsWith('+');
}

/** What the settings of a host or its bastions call for. */
export function statedNeed(hop: Hop, keyring: Keyring): string | undefined {
  return (
    hop.openSsh.need ??
    (hop.login.keysAreNamed ? keyNeed(hop.login.keyFiles, keyring) : undefined) ??
    authorityNeed(hop) ??
    (hop.jump && statedNeed(hop.jump, keyring))
  );
}

/** What was not meant for this host in particular counts only once the built-in client has failed. */
export async function needAfter(failure: unknown, keyring: Keyring, env: NodeJS.ProcessEnv) {
  if (failure instanceof NoCommonAlgorithmError) return 'the algorithms that the host allows';
  if (!(failure instanceof LoginDeniedError)) return undefined;
  const { keyFiles, keysAreNamed, agent, allowsGssapi } = failure.hop.login;
  const defaults = keysAreNamed ? [] : keyFiles.flatMap((path) => [path, `${path}_sk`]);
  const onDisk = keyNeed(defaults, keyring);
  if (onDisk) return onDisk;
  const inAgent = (agent && (await outputOf('ssh-add', '-L', { ...env, SSH_AUTH_SOCK: agent }))) || '';
  if (CERTIFICATE.test(inAgent)) return 'a certificate in the agent';
  if (HARDWARE_KEY.test(inAgent)) return 'a hardware key in the agent';
  const mayUseTicket = allowsGssapi && failure.accepted.includes('gssapi-with-mic');
  return mayUseTicket && (await outputOf('klist', '-s', env)) !== undefined ? 'a Kerberos ticket' : undefined;
}

function keyNeed(paths: readonly string[], keyring: Keyring): string | undefined {
  for (const path of paths) {
    if (existsSync(`${path}-cert.pub`)) return `the certificate ${path}-cert.pub`;
    const { text, key } = keyring.read(path);
    if (CERTIFICATE.test(text)) return `the certificate ${path}`;
    if (key) continue;
    // A private key names its type in the clear, even if it is encrypted.
    const decoded = Buffer.from(text.replace(/-----.*-----/g, ''), 'base64').toString('latin1');
    if (HARDWARE_KEY.test(text + decoded)) return `the hardware key ${path}`;
  }
  return undefined;
}

function authorityNeed({ trust }: Hop): string | undefined {
  const isOnlyProof =
    trust.checking !== 'off' && hasAuthority(trust) && knownKeys(trust).every(({ isRevoked }) => isRevoked);
  return isOnlyProof ? 'a @cert-authority line in known_hosts' : undefined;
}

/** Undefined if the program is missing or fails. */
function outputOf(program: string, flag: string, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  return promisify(execFile)(program, [flag], { env, timeout: HELPER_MS }).then(
    ({ stdout }) => stdout,
    () => undefined,
  );
}
