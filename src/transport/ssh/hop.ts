import { InputError } from '../../base/errors.ts';
import { expandHome } from '../../base/paths.ts';
import { optionNeed } from './needs.ts';
import { type Option, Options, optionWord } from './options.ts';
import { parseSshArgs } from './ssh-args.ts';
import { applySshConfig, namesOf } from './ssh-config.ts';
import type { HostKeyChecking, SshTarget } from './target.ts';
import { expandCommand, expandPath, homeOf, type Names } from './tokens.ts';

const MAX_JUMPS = 8;
const DEFAULT_KEYS = ['~/.ssh/id_ed25519', '~/.ssh/id_ecdsa', '~/.ssh/id_rsa'];
const USER_KNOWN_HOSTS = ['~/.ssh/known_hosts', '~/.ssh/known_hosts2'];
const GLOBAL_KNOWN_HOSTS = ['/etc/ssh/ssh_known_hosts', '/etc/ssh/ssh_known_hosts2'];

/** All that is needed to reach one SSH server, trust it and log in to it. */
export interface Hop {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly family: number | undefined;
  readonly timeoutSeconds: number;
  readonly keepalive: { readonly seconds: number; readonly count: number };
  readonly mayAsk: boolean;
  readonly trust: Trust;
  readonly login: Login;
  readonly jump?: Hop;
  readonly proxy?: { readonly command: string; readonly template: string };
  readonly openSsh: OpenSshCall;
}

/** How to ask OpenSSH's client for the same login. It reads the config files itself. */
export interface OpenSshCall {
  readonly program: string;
  readonly args: readonly string[];
  readonly destination: string;
  /** The option that only it can follow, if there is one. */
  readonly need: string | undefined;
  readonly hasRevocationList: boolean;
}

export interface Trust {
  /** The name under which known_hosts lists the server. */
  readonly name: string;
  readonly checking: HostKeyChecking | 'strict';
  readonly files: readonly string[];
  readonly recordIn: string | undefined;
  readonly hashNames: boolean;
}

export interface Login {
  readonly methods: readonly string[];
  readonly password: string | undefined;
  readonly keyFiles: readonly string[];
  /** Whether the user named the keys, or they are the defaults. */
  readonly keysAreNamed: boolean;
  readonly identitiesOnly: boolean;
  readonly agent: string | undefined;
  readonly forwardAgent: boolean;
  readonly allowsGssapi: boolean;
}

/** Settles a target's settings: the inventory's first, then its SSH arguments, then the config files. */
export function resolveHop(target: SshTarget, env: NodeJS.ProcessEnv, depth = 0): Hop {
  const given = { port: target.port, user: target.user, identityfile: target.privateKeyFile?.replaceAll('%', '%%') };
  const options = new Options([
    ...Object.entries(given).flatMap(([name, value]) => (value ? [givenOption(name, String(value))] : [])),
    ...parseSshArgs(target.sshArgs),
  ]);
  applySshConfig(target.host, options, env);
  const names = namesOf(target.host, options, env);
  const route = options.first('ProxyJump', 'ProxyCommand');
  const [via = 'none'] = route?.words ?? [];
  const hop: Hop = {
    host: names.host,
    port: names.port,
    user: names.user,
    family: options.choice('AddressFamily', { any: 0, inet: 4, inet6: 6 }),
    timeoutSeconds: options.seconds('ConnectTimeout') || target.timeoutSeconds,
    keepalive: {
      seconds: options.seconds('ServerAliveInterval') ?? 10,
      count: options.number('ServerAliveCountMax') || 3,
    },
    mayAsk: !options.flag('BatchMode'),
    trust: trustOf(target, options, names),
    login: loginOf(target, options, names),
    openSsh: openSshCall(target, options, env),
  };
  if (!route || via === 'none') return hop;
  if (route.name === 'proxycommand') return { ...hop, proxy: { command: expandCommand(via, names), template: via } };
  if (depth >= MAX_JUMPS) throw badJump(route, 'goes round in a circle', "Give the bastion 'ProxyJump none'.");
  const bastion = bastionOf(route, expandPath(via, names), target, options.text('ConfigFile'));
  return { ...hop, jump: resolveHop(bastion, env, depth + 1) };
}

function givenOption(name: string, value: string): Option {
  return { name, words: [value], argument: `-o${name}=${optionWord(value)}` };
}

function openSshCall({ host, sshExecutable }: SshTarget, options: Options, env: NodeJS.ProcessEnv): OpenSshCall {
  const configFile = options.text('ConfigFile');
  const handedOn = options.all.filter(({ name }) => !['configfile', 'controlpath', 'proxyjump'].includes(name));
  return {
    program: sshExecutable ?? 'ssh',
    args: [
      ...(configFile ? ['-F', expandHome(configFile, homeOf(env))] : []),
      ...handedOn.flatMap(({ argument }) => argument ?? []),
      ...(options.first('ProxyJump', 'ProxyCommand')?.words[0] === 'none' ? ['-oProxyCommand=none'] : []),
    ],
    destination: host,
    need: optionNeed(options),
    hasRevocationList: options.first('RevokedHostKeys') !== undefined,
  };
}

/** The last bastion of a list. As with OpenSSH, it takes its key and options from the config files alone. */
function bastionOf(route: Option, list: string, target: SshTarget, configFile: string | undefined): SshTarget {
  const earlier = list.split(',');
  const parts = /^(?:ssh:\/\/)?(?:(.+)@)?(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(earlier.pop() ?? '');
  const host = parts?.[2] ?? parts?.[3];
  if (!parts || !host) throw badJump(route, 'cannot be read', 'Write each bastion as [user@]host[:port].');
  return {
    host,
    user: parts[1],
    port: Number(parts[4]) || undefined,
    sshArgs: [...(configFile ? ['-F', configFile] : []), ...(earlier.length > 0 ? ['-J', earlier.join(',')] : [])],
    sshExecutable: target.sshExecutable,
    hostKeyChecking: target.hostKeyChecking,
    timeoutSeconds: target.timeoutSeconds,
  };
}

function badJump({ words, origin }: Option, fault: string, mend: string): InputError {
  return new InputError(`ProxyJump '${words[0]}' ${fault}`, { origin, mend });
}

const CHECKING = {
  yes: 'strict',
  true: 'strict',
  ask: 'ask',
  'accept-new': 'accept-new',
  no: 'off',
  false: 'off',
  off: 'off',
} as const;

function trustOf({ hostKeyChecking }: SshTarget, options: Options, names: Names): Trust {
  const files = (name: string, defaults: readonly string[]) =>
    (options.first(name)?.words ?? defaults).filter((file) => file !== 'none').map((file) => expandPath(file, names));
  const userFiles = files('UserKnownHostsFile', USER_KNOWN_HOSTS);
  const configured = options.choice('StrictHostKeyChecking', CHECKING) ?? 'ask';
  const address = names.port === 22 ? names.host : `[${names.host}]:${names.port}`;
  return {
    name: (options.text('HostKeyAlias') ?? address).toLowerCase(),
    checking: hostKeyChecking === 'ask' || configured === 'off' ? configured : hostKeyChecking,
    files: [...userFiles, ...files('GlobalKnownHostsFile', GLOBAL_KNOWN_HOSTS)],
    recordIn: userFiles[0],
    hashNames: options.flag('HashKnownHosts') ?? false,
  };
}

function loginOf({ password }: SshTarget, options: Options, names: Names): Login {
  const named = [...new Set(options.each('IdentityFile'))];
  const preferred = options.text('PreferredAuthentications')?.split(',');
  const switches = {
    publickey: options.flag('PubkeyAuthentication'),
    password: options.flag('PasswordAuthentication'),
    'keyboard-interactive':
      options.flag('KbdInteractiveAuthentication') ?? options.flag('ChallengeResponseAuthentication'),
  };
  return {
    methods: Object.entries(switches)
      .filter(([method, isOn]) => isOn !== false && (preferred?.includes(method) ?? true))
      .map(([method]) => method),
    password,
    keyFiles: (named.length > 0 ? named : DEFAULT_KEYS).map((file) => expandPath(file, names)),
    keysAreNamed: named.length > 0,
    identitiesOnly: options.flag('IdentitiesOnly') ?? false,
    agent: agentOf(options.text('IdentityAgent') ?? 'SSH_AUTH_SOCK', names),
    forwardAgent: options.flag('ForwardAgent') ?? false,
    allowsGssapi: options.flag('GSSAPIAuthentication') ?? false,
  };
}

function agentOf(setting: string, names: Names): string | undefined {
  if (setting === 'none') return undefined;
  const isVariable = /^(SSH_AUTH_SOCK|\$\w+)$/.test(setting);
  return (isVariable ? names.env[setting.replace('$', '')] : expandPath(setting, names)) || undefined;
}

export function labelOf({ host, port }: Hop): string {
  return port === 22 ? host : `${host} port ${port}`;
}
