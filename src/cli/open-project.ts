import { resolve } from 'node:path';
import { SlipwayError } from '../base/errors.ts';
import type { Config } from '../config/config.ts';
import type { Project, RunOptions } from '../engine/options.ts';
import { loadProject } from '../engine/project.ts';
import { openPrompter } from '../report/prompter.ts';
import type { RunFlags } from './run-flags.ts';

/** Turns flags into a checked project and the options to run it with, asking for passwords if it is told to. */
export async function openProject(
  playbooks: string[],
  flags: RunFlags,
): Promise<{ project: Project; options: Omit<RunOptions, 'listener'> }> {
  const project = await loadProject({ playbooks, extraVars: flags.extraVars, settings: settingsOf(flags) });
  const { config } = project;
  const password = config.askPass ? await ask('SSH password') : undefined;
  const becomePassword = config.becomeAskPass ? (await ask('BECOME password')) || password : config.becomePassword;
  const { limit, shard, acceptNewHostKeys, verbose: verbosity } = flags;
  return {
    project: { ...project, config: { ...config, becomePassword } },
    options: { limit, shard, acceptNewHostKeys, verbosity, password },
  };
}

function settingsOf(flags: RunFlags): Partial<Config> {
  const keyFile = flags.privateKey ?? flags.keyFile;
  return {
    inventory: flags.inventory,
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

function ask(what: string): Promise<string> {
  const prompter = openPrompter(process);
  if (prompter) return prompter.secret(what);
  throw new SlipwayError(`There is no terminal on which to ask for the ${what}`, {
    mend: 'Set ansible_password or ansible_become_password in a variables file instead.',
  });
}
