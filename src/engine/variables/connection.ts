import type { Config } from '../../config/config.ts';
import type { Setting } from '../../playbook/keywords.ts';
import type { Context } from '../../playbook/tree.ts';
import { UndefinedError } from '../../template/errors.ts';
import type { Fallback } from '../../template/layered-scope.ts';
import { resolve } from '../../template/render.ts';
import type { Value } from '../../template/value.ts';
import { Settings } from '../task/settings.ts';

interface ConnectionVariable {
  /** Strongest first. Each stands in for the others. */
  readonly names: readonly string[];
  readonly keyword?: Setting;
  readonly usual: (host: string, config: Config) => Value | undefined;
}

const VARIABLES: readonly ConnectionVariable[] = [
  { names: ['ansible_ssh_host', 'ansible_host'], usual: (host) => host },
  { names: ['ansible_ssh_user', 'ansible_user'], keyword: 'remote_user', usual: (_, config) => config.remoteUser },
  { names: ['ansible_ssh_port', 'ansible_port'], keyword: 'port', usual: (_, config) => config.remotePort },
  { names: ['ansible_connection'], keyword: 'connection', usual: (_, config) => config.transport },
  { names: ['ansible_ssh_private_key_file', 'ansible_private_key_file'], usual: (_, config) => config.privateKeyFile },
];

const BY_NAME = new Map(VARIABLES.flatMap((variable) => variable.names.map((name) => [name, variable])));

/** What a task sees of its connection to a host, and of its `environment`, under the names that nobody has set. */
export function connectionFallback(host: string, context: Context, config: Config): Fallback {
  return (name, scope) => {
    if (name === 'environment') return context.environment.map((data) => resolve(data, scope.withFallback(undefined)));
    const variable = BY_NAME.get(name);
    if (!variable) return undefined;
    const stated = scope.withFallback(undefined);
    for (const alias of variable.names) if (stated.get(alias) !== undefined) return stated.get(alias);
    const keyword = variable.keyword && ifDefined(new Settings(context, stated), variable.keyword);
    return keyword ?? variable.usual(host, config);
  };
}

/** People write `remote_user: "{{ ansible_user }}"`, and give the user with -u. */
function ifDefined(settings: Settings, keyword: Setting): Value | undefined {
  try {
    return settings.value(keyword);
  } catch (error) {
    if (error instanceof UndefinedError) return undefined;
    throw error;
  }
}
