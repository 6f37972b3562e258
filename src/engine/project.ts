import { resolve } from 'node:path';
import { InputErrors } from '../base/errors.ts';
import type { Vault } from '../base/vault/vault.ts';
import { type Config, loadConfig, type Warning } from '../config/config.ts';
import { configuredVault } from '../config/passwords.ts';
import type { Inventory } from '../inventory/inventory.ts';
import { loadInventory } from '../inventory/load.ts';
import { parseExtraVars } from '../playbook/extra-vars.ts';
import { loadPlaybooks } from '../playbook/load.ts';
import { asWarning, type Finding } from '../playbook/survey/findings.ts';
import { survey } from '../playbook/survey/survey.ts';
import type { Project } from './options.ts';
import { checkConfirmations } from './play/confirmations.ts';
import { startingAt } from './play/start-at.ts';
import { isSelected } from './play/tags.ts';
import { limitOf } from './play/targets.ts';

export interface ProjectOptions {
  readonly playbooks: readonly string[];
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** These outrank ansible.cfg. */
  readonly settings?: Partial<Config>;
  /** Each as `-e` takes it: `key=value`, JSON or `@file`. */
  readonly extraVars?: readonly string[];
  /** Searched for the user's own modules before the configured folders. */
  readonly library?: readonly string[];
  readonly startAtTask?: string;
  /** The run's limit: a play that it leaves without hosts cannot fail. */
  readonly limit?: string;
  /** Gives the vault's passwords, in place of those that are configured. */
  readonly unlock?: (config: Config) => Promise<Vault>;
}

/** Reads and checks everything that a run needs, and connects to nothing. */
export async function loadProject(options: ProjectOptions): Promise<Project> {
  const { project, findings } = await inspectProject(options);
  const faults = findings.filter(({ weight }) => weight === 'certain').map(({ error }) => error);
  if (faults.length > 0) throw new InputErrors(faults);
  return { ...project, warnings: [...project.warnings, ...findings.map(asWarning)] };
}

/** As `loadProject`, but it gives what the check found, and refuses nothing for it. */
export async function inspectProject(options: ProjectOptions): Promise<{ project: Project; findings: Finding[] }> {
  const { cwd = process.cwd(), env = process.env, settings = {} } = options;
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  const config: Config = { ...loadConfig({ cwd, env }), ...Object.fromEntries(given) };
  const vault = (await options.unlock?.(config)) ?? configuredVault(config, { cwd, env });
  const loading = {
    vault,
    cwd: resolve(cwd),
    rolesPath: config.rolesPath,
    library: [...(options.library ?? []), ...config.library],
    extraVars: parseExtraVars(options.extraVars ?? [], cwd, vault),
  };
  const { plays: all, faults } = loadPlaybooks(options.playbooks, loading);
  const plays = options.startAtTask === undefined || faults.all.length > 0 ? all : startingAt(all, options.startAtTask);
  checkConfirmations(all, plays, config);
  const inventory = await loadInventory([...config.inventory], { cwd, config, vault });
  const project = { ...loading, config, env, inventory, plays, warnings: warningsOf(config, inventory) };
  const findings = survey(plays, faults.all, {
    options: loading,
    inventory,
    limit: limitOf(inventory, options.limit, cwd)(),
    isSelected: (tags) => isSelected(tags, config),
  });
  return { project, findings };
}

function warningsOf(config: Config, inventory: Inventory): Warning[] {
  const unread = config.inventory.length === 0 ? ['No inventory was parsed, only implicit localhost is available'] : [];
  const empty =
    "provided hosts list is empty, only localhost is available. Note that the implicit localhost does not match 'all'";
  return inventory.hosts.length > 0 ? [] : [...unread, empty].map((message) => ({ message }));
}
