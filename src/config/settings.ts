import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expandHome } from '../base/paths.ts';
import { boolean, integer, listOf, oneOf, path, type Reader, regex, text } from './readers.ts';

type Env = NodeJS.ProcessEnv;

export interface Setting<T> {
  /** Its names in ansible.cfg, as `section.key`. A later one wins, here and in `variables`. */
  readonly keys: readonly string[];
  readonly variables: readonly string[];
  readonly read: Reader<T>;
  readonly fallback: (env: Env) => T;
}

/** @param names Keys (in [defaults] unless they say otherwise) and variables (in capitals, without `ANSIBLE_`). */
export function parseNames(names: string): Pick<Setting<unknown>, 'keys' | 'variables'> {
  const words = names.trim().split(/\s+/);
  const isVariable = (word: string) => word === word.toUpperCase();
  return {
    keys: words.filter((word) => !isVariable(word)).map((key) => (key.includes('.') ? key : `defaults.${key}`)),
    variables: words.filter(isVariable).map((word) => `ANSIBLE_${word}`),
  };
}

function setting<T>(names: string, read: Reader<T>, fallback: NoInfer<T>): Setting<T> {
  return { ...parseNames(names), read, fallback: () => fallback };
}

function optional<T>(names: string, read: Reader<T>): Setting<T | undefined> {
  return setting<T | undefined>(names, read, undefined);
}

function list(names: string, read: Reader<string[]>, fallback: (env: Env) => string[] = () => []): Setting<string[]> {
  return { ...parseNames(names), read, fallback };
}

function inAnsibleHome(env: Env, folder: string): string {
  return join(expandHome(env.ANSIBLE_HOME || '~/.ansible', env.HOME), folder);
}

/** Mitogen only makes Ansible's strategies faster, and host_pinned is free with another way to share out forks. */
const strategy: Reader<'linear' | 'free'> = (written, context) => {
  const name = text(written).replace(/^(ansible\.builtin\.|(\w+\.\w+\.)?mitogen_)/, '');
  return oneOf('linear', 'free')(name === 'host_pinned' ? 'free' : name, context);
};

const pluginName: Reader<string> = (written) => text(written).replace(/^ansible\.builtin\./, '');

const transport: Reader<string> = (written, context) =>
  pluginName(written, context).replace(/^(smart|paramiko|paramiko_ssh)$/, 'ssh');

const NOT_INVENTORIES = '.pyc .pyo .swp .bak ~ .rpm .md .txt .rst .orig .cfg .retry';

export const SETTINGS = {
  inventory: list('inventory INVENTORY', listOf(path), () => ['/etc/ansible/hosts'].filter(existsSync)),
  inventoryIgnoreExtensions: list(
    'inventory_ignore_extensions inventory.ignore_extensions INVENTORY_IGNORE',
    listOf(text),
    () => NOT_INVENTORIES.split(' '),
  ),
  inventoryIgnorePatterns: list(
    'inventory_ignore_patterns inventory.ignore_patterns INVENTORY_IGNORE_REGEX',
    listOf(regex),
  ),
  rolesPath: list('roles_path ROLES_PATH', listOf(path, ':'), (env) => [
    inAnsibleHome(env, 'roles'),
    '/usr/share/ansible/roles',
    '/etc/ansible/roles',
  ]),
  library: list('library LIBRARY', listOf(path, ':')),

  transport: setting('transport TRANSPORT', transport, 'ssh'),
  remoteUser: optional('remote_user REMOTE_USER', text),
  remotePort: optional('remote_port REMOTE_PORT', integer(1, 65535)),
  privateKeyFile: optional('private_key_file PRIVATE_KEY_FILE', path),
  askPass: setting('ask_pass ASK_PASS', boolean, false),
  connectionPasswordFile: optional('connection_password_file CONNECTION_PASSWORD_FILE', path),
  hostKeyChecking: setting(
    'host_key_checking ssh_connection.host_key_checking HOST_KEY_CHECKING SSH_HOST_KEY_CHECKING',
    boolean,
    true,
  ),
  timeoutSeconds: setting('timeout ssh_connection.timeout TIMEOUT SSH_TIMEOUT', integer(1), 10),
  sshExecutable: optional('ssh_connection.ssh_executable SSH_EXECUTABLE', text),
  sshArgs: setting('ssh_connection.ssh_args SSH_ARGS', text, ''),
  sshCommonArgs: setting('ssh_connection.ssh_common_args SSH_COMMON_ARGS', text, ''),
  sshExtraArgs: setting('ssh_connection.ssh_extra_args SSH_EXTRA_ARGS', text, ''),

  become: setting('privilege_escalation.become BECOME', boolean, false),
  becomeUser: setting('privilege_escalation.become_user sudo_become_plugin.user BECOME_USER SUDO_USER', text, 'root'),
  becomeMethod: setting('privilege_escalation.become_method BECOME_METHOD', pluginName, 'sudo'),
  becomeExe: optional('privilege_escalation.become_exe sudo_become_plugin.executable BECOME_EXE SUDO_EXE', text),
  becomeFlags: optional('privilege_escalation.become_flags sudo_become_plugin.flags BECOME_FLAGS SUDO_FLAGS', text),
  becomeAskPass: setting('privilege_escalation.become_ask_pass BECOME_ASK_PASS', boolean, false),
  becomePasswordFile: optional('become_password_file BECOME_PASSWORD_FILE', path),
  becomePassword: optional('sudo_become_plugin.password BECOME_PASS SUDO_PASS', text),

  forks: setting('forks FORKS', integer(1), 50),
  strategy: setting('strategy STRATEGY', strategy, 'linear'),
  gathering: setting('gathering GATHERING', oneOf('implicit', 'explicit', 'smart'), 'implicit'),
  forceHandlers: setting('force_handlers FORCE_HANDLERS', boolean, false),
  anyErrorsFatal: setting('any_errors_fatal ANY_ERRORS_FATAL', boolean, false),
  tagsRun: list('tags.run RUN_TAGS', listOf(text)),
  tagsSkip: list('tags.skip SKIP_TAGS', listOf(text)),

  hashBehaviour: setting('hash_behaviour HASH_BEHAVIOUR', oneOf('replace', 'merge'), 'replace'),
  injectFactsAsVars: setting('inject_facts_as_vars INJECT_FACT_VARS', boolean, true),
  ansibleManaged: setting('ansible_managed', text, 'Ansible managed'),
  vaultPasswordFile: optional('vault_password_file VAULT_PASSWORD_FILE', path),
  askVaultPass: setting('ask_vault_pass ASK_VAULT_PASS', boolean, false),
  vaultIdentity: setting('vault_identity VAULT_IDENTITY', text, 'default'),
  vaultIdentityList: list('vault_identity_list VAULT_IDENTITY_LIST', listOf(text)),
  vaultEncryptIdentity: optional('vault_encrypt_identity VAULT_ENCRYPT_IDENTITY', text),
  vaultIdMatch: setting('vault_id_match VAULT_ID_MATCH', boolean, false),

  displaySkippedHosts: setting('display_skipped_hosts DISPLAY_SKIPPED_HOSTS', boolean, true),
  displayOkHosts: setting('display_ok_hosts DISPLAY_OK_HOSTS', boolean, true),
  logPath: optional('log_path LOG_PATH', path),
};
