import { InputError } from '../../base/errors.ts';
import { expandHome } from '../../base/paths.ts';
import { splitWords } from '../../base/shell-words.ts';
import type { Config } from '../../config/config.ts';
import type { Become } from '../../host/shell/shell.ts';
import type { Setting } from '../../playbook/keywords.ts';
import { str } from '../../template/python/str.ts';
import type { Scope } from '../../template/scope.ts';
import type { SshTarget } from '../../transport/ssh/target.ts';
import type { RunOptions } from '../options.ts';
import { asFlag, asNumber, type Settings } from '../task/settings.ts';

/** How to reach a host, and as whom to act there. */
export interface Access {
  readonly target: SshTarget | 'local';
  readonly become?: Become;
}

const SSH_NAMES = ['ssh', 'smart', 'paramiko', 'paramiko_ssh'];

/** As in Ansible, a variable outranks a keyword, which outranks the command line and ansible.cfg. */
export function accessTo(
  host: string,
  variables: Scope,
  settings: Settings,
  config: Config,
  options: RunOptions,
): Access {
  const find = (names: string[], keyword?: Setting) => {
    for (const name of names) {
      const value = variables.get(`ansible_${name}`) ?? undefined;
      if (value !== undefined) return str(value);
    }
    return keyword && settings.text(keyword);
  };
  return { target: targetOf(host, find, config, options), become: becomeOf(find, config) };
}

type Find = (names: string[], keyword?: Setting) => string | undefined;

function targetOf(host: string, find: Find, config: Config, options: RunOptions): Access['target'] {
  const connection = lastPart(find(['connection'], 'connection') ?? config.transport);
  if (connection === 'local') return 'local';
  if (!SSH_NAMES.includes(connection)) {
    throw new InputError(`The connection '${connection}' is not supported`, { mend: 'Use ssh or local.' });
  }
  const port = find(['ssh_port', 'port'], 'port');
  const keyFile = find(['ssh_private_key_file', 'private_key_file']) ?? config.privateKeyFile;
  const isChecked = asFlag(
    'host_key_checking',
    find(['ssh_host_key_checking', 'host_key_checking']) ?? config.hostKeyChecking,
  );
  const executable = find(['ssh_executable']) ?? config.sshExecutable;
  const sshArgs = [
    find(['ssh_args']) ?? config.sshArgs,
    find(['ssh_common_args']) ?? config.sshCommonArgs,
    find(['ssh_extra_args']) ?? config.sshExtraArgs,
  ];
  return {
    host: find(['ssh_host', 'host']) ?? host,
    port: port === undefined ? config.remotePort : asNumber('port', port),
    user: find(['ssh_user', 'user'], 'remote_user') ?? config.remoteUser,
    password: find(['ssh_password', 'ssh_pass', 'password']) ?? options.password,
    privateKeyFile: keyFile && expandHome(keyFile),
    sshArgs: sshArgs.flatMap(splitWords),
    sshExecutable: executable ? expandHome(executable) : undefined,
    hostKeyChecking: isChecked ? (options.acceptNewHostKeys ? 'accept-new' : 'ask') : 'off',
    timeoutSeconds: asNumber('timeout', find(['ssh_timeout', 'timeout']) ?? config.timeoutSeconds),
  };
}

function becomeOf(find: Find, config: Config): Become | undefined {
  if (!asFlag('become', find(['become'], 'become') ?? config.become)) return undefined;
  const method = lastPart(find(['become_method'], 'become_method') ?? config.becomeMethod);
  if (method !== 'sudo' && method !== 'su') {
    throw new InputError(`The become method '${method}' is not supported`, {
      mend: 'Use sudo or su, or log in as that user.',
    });
  }
  const words = (text: string | undefined) => (text?.trim() ? splitWords(text) : undefined);
  return {
    method,
    user: find([`${method}_user`, 'become_user'], 'become_user') ?? config.becomeUser,
    password: find([`${method}_pass`, 'become_pass', 'become_password']) ?? config.becomePassword,
    program: words(find([`${method}_exe`, 'become_exe'], 'become_exe') ?? config.becomeExe),
    flags: words(find([`${method}_flags`, 'become_flags'], 'become_flags') ?? config.becomeFlags),
  };
}

function lastPart(pluginName: string): string {
  return pluginName.replace(/^ansible\.(builtin|legacy)\./, '');
}
