import { resolve } from 'node:path';
import { type Config, loadConfig } from '../config/config.ts';
import { loadInventory } from '../inventory/load.ts';
import { parseExtraVars } from '../playbook/extra-vars.ts';
import { loadPlaybooks } from '../playbook/load.ts';
import type { Project } from './options.ts';

export interface ProjectOptions {
  readonly playbooks: readonly string[];
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** These outrank ansible.cfg. */
  readonly settings?: Partial<Config>;
  /** Each as `-e` takes it: `key=value`, JSON or `@file`. */
  readonly extraVars?: readonly string[];
}

/** Reads and checks everything that a run needs, and connects to nothing. */
export async function loadProject(options: ProjectOptions): Promise<Project> {
  const { cwd = process.cwd(), env = process.env, settings = {} } = options;
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  const config: Config = { ...loadConfig({ cwd, env }), ...Object.fromEntries(given) };
  const loading = {
    cwd: resolve(cwd),
    rolesPath: config.rolesPath,
    library: config.library,
    extraVars: parseExtraVars(options.extraVars ?? [], cwd),
  };
  const plays = loadPlaybooks(options.playbooks, loading);
  const inventory = await loadInventory([...config.inventory], { cwd, config });
  return { ...loading, config, env, inventory, plays };
}
