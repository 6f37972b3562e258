import { resolve } from 'node:path';
import { expandHome } from '../base/paths.ts';
import type { Config } from '../config/config.ts';
import type { Project, RunOptions } from '../engine/options.ts';
import { loadProject, type ProjectOptions } from '../engine/project.ts';
import { loginPasswords, openVault } from './passwords.ts';
import type { RunFlags } from './run-flags.ts';

/** Turns flags into a checked project and the options to run it with, asking for passwords if it is told to. */
export async function openProject(
  playbooks: string[],
  flags: RunFlags,
): Promise<{ project: Project; options: Omit<RunOptions, 'listener'> }> {
  const project = await loadProject(projectOptionsOf(playbooks, flags));
  const { config } = project;
  const bundle =
    flags.bundle === undefined
      ? undefined
      : await (await import('./bundle/use.ts')).supplyFrom(flags.bundle, project.env);
  const { password, becomePassword } = await loginPasswords(config);
  const { limit, shard, acceptNewHostKeys, verbose: verbosity } = flags;
  return {
    project: { ...project, config: { ...config, becomePassword } },
    options: { limit, shard, acceptNewHostKeys, verbosity, password, bundle },
  };
}

export function projectOptionsOf(playbooks: string[], flags: RunFlags): ProjectOptions {
  return {
    playbooks,
    extraVars: flags.extraVars,
    settings: settingsOf(flags),
    library: flags.modulePath?.flatMap((folders) => folders.split(':')).map((folder) => resolve(expandHome(folder))),
    startAtTask: flags.startAtTask,
    limit: flags.limit,
    unlock: (config) => openVault(flags, config),
  };
}

function settingsOf(flags: RunFlags): Partial<Config> {
  const keyFile = flags.privateKey ?? flags.keyFile;
  return {
    inventory: flags.inventoryFile ? [...(flags.inventory ?? []), ...flags.inventoryFile] : flags.inventory,
    connectionPasswordFile: flags.connectionPasswordFile,
    becomePasswordFile: flags.becomePasswordFile,
    tagsRun: flags.tags,
    tagsSkip: flags.skipTags,
    forks: flags.forks,
    forceHandlers: flags.forceHandlers,
    transport: flags.connection,
    remoteUser: flags.user,
    privateKeyFile: keyFile?.startsWith('~') ? keyFile : keyFile && resolve(keyFile),
    askPass: flags.askPass,
    timeoutSeconds: flags.timeout,
    sshCommonArgs: flags.sshCommonArgs,
    sshExtraArgs: flags.sshExtraArgs,
    become: flags.become,
    becomeUser: flags.becomeUser,
    becomeMethod: flags.becomeMethod,
    becomeAskPass: flags.askBecomePass,
  };
}
