import { InputError } from '../../base/errors.ts';
import { didYouMean } from '../../base/suggest.ts';
import type { Option } from './options.ts';
import { parseOption } from './ssh-config.ts';

const names = (list: string) => list.trim().split(/\s+/);

const HONOURED = names(`
  AddressFamily BatchMode ChallengeResponseAuthentication ConnectTimeout ForwardAgent GlobalKnownHostsFile
  HashKnownHosts HostKeyAlias HostName IdentitiesOnly IdentityAgent IdentityFile KbdInteractiveAuthentication
  PasswordAuthentication Port PreferredAuthentications ProxyCommand ProxyJump PubkeyAuthentication
  ServerAliveCountMax ServerAliveInterval StrictHostKeyChecking User UserKnownHostsFile`);

/** These tune OpenSSH's client, and change nothing about who is trusted or what runs. */
const WITHOUT_EFFECT = names(`
  AddKeysToAgent Compression ConnectionAttempts ControlMaster ControlPath ControlPersist IPQoS LogLevel
  NumberOfPasswordPrompts RequestTTY TCPKeepAlive UpdateHostKeys UseKeychain VisualHostKey`);

const KNOWN = [...HONOURED, ...WITHOUT_EFFECT];

/** Values that ask for what happens anyway. */
const ALREADY_SO = [
  /^(checkhostip|forwardx11|gssapi\w+|hostbasedauthentication|useroaming|verifyhostkeydns) no$/,
  /^(hostkeyalgorithms|pubkeyacceptedalgorithms|pubkeyacceptedkeytypes) \+ssh-rsa$/,
];

/** With these, `ssh` would not run our command, or not on our streams. */
const IN_THE_WAY = /^(forkafterauthentication|localcommand|remotecommand|sessiontype|stdinnull)$/;

const VALUE_FLAGS: Record<string, string> = {
  B: 'bindinterface',
  b: 'bindaddress',
  c: 'ciphers',
  D: 'dynamicforward',
  I: 'pkcs11provider',
  L: 'localforward',
  m: 'macs',
  R: 'remoteforward',
  F: 'configfile',
  i: 'identityfile',
  J: 'proxyjump',
  l: 'user',
  p: 'port',
  S: 'controlpath',
};
const SWITCHES: Record<string, string> = {
  4: 'AddressFamily inet',
  6: 'AddressFamily inet6',
  A: 'ForwardAgent yes',
  a: 'ForwardAgent no',
  K: 'GSSAPIAuthentication yes',
  k: 'GSSAPIDelegateCredentials no',
};
const SWITCHES_WITHOUT_EFFECT = 'CMqTtvx';
/** Any number of switches, then perhaps a flag with its value, as in `-Cqp22`. */
const FLAGS = new RegExp(`^-([${Object.keys(SWITCHES).join('')}${SWITCHES_WITHOUT_EFFECT}]*)(.?)(.*)$`, 's');
const WHERE = 'ssh_args, ssh_common_args or ssh_extra_args';

/** Reads the words of an `ssh` command line. `-F` comes back as the option `configfile`. */
export function parseSshArgs(args: readonly string[]): Option[] {
  const rest = [...args];
  const options: Option[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, switches = '', flag = '', attached = ''] = FLAGS.exec(word) ?? [];
    for (const each of switches) {
      if (SWITCHES[each]) options.push({ ...parseOption(SWITCHES[each]), argument: `-${each}` });
    }
    if (switches && !flag) continue;
    const name = VALUE_FLAGS[flag];
    if (flag !== 'o' && !name) throw unsupported(switches ? `-${flag}${attached}` : word);
    const value = attached || rest.shift();
    if (!value) throw new InputError(`The SSH option -${flag} has no value`, { mend: `Add one in ${WHERE}.` });
    options.push(name ? { name, words: [value], argument: `-${flag}${value}` } : namedOption(value));
  }
  return options;
}

/** Whether the built-in client does what the option asks, or loses nothing by passing it over. */
export function isBuiltIn({ name, words }: Option): boolean {
  return (
    name === 'configfile' ||
    KNOWN.some((known) => known.toLowerCase() === name) ||
    ALREADY_SO.some((pattern) => pattern.test(`${name} ${words}`.toLowerCase()))
  );
}

export function noSuchOption(name: string): InputError {
  return unsupported(name, didYouMean(name, KNOWN));
}

function namedOption(text: string): Option {
  const option = parseOption(text);
  if (IN_THE_WAY.test(option.name)) throw unsupported(`-o ${text}`);
  return { ...option, argument: `-o${text}` };
}

function unsupported(option: string, mend = `Remove it from ${WHERE}.`): InputError {
  return new InputError(`The SSH option '${option}' is not supported`, { mend });
}
