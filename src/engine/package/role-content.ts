import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { didYouMean } from '../../base/suggest.ts';
import { type Entry, renderManifest } from '../../content/entry.ts';
import type { Format, Spec } from '../../content/package/spec.ts';
import { OUTERMOST } from '../../playbook/context.ts';
import { Fields } from '../../playbook/fields.ts';
import { Faults, Loader } from '../../playbook/loader.ts';
import { loadRole } from '../../playbook/role.ts';
import type { Role } from '../../playbook/tree.ts';
import type { Data, DataDict } from '../../template/data.ts';
import { LayeredScope } from '../../template/layered-scope.ts';
import type { Scope } from '../../template/scope.ts';
import { toDict } from '../../template/value.ts';
import { loadYamlFile } from '../../template/yaml/load.ts';
import type { Project } from '../options.ts';
import { readArchitecture, readSpec, SPEC_FIELDS } from './read-spec.ts';

export interface Choice {
  readonly role: string;
  readonly format: Format;
  /** In place of the role's own package.yml. */
  readonly spec?: string;
  /** Whose variables count; by default, the inventory's first host. */
  readonly host?: string;
}

export interface RoleContent {
  readonly spec: Spec;
  readonly entries: readonly Entry[];
  readonly scope: Scope;
}

/** A role's manifest and spec, rendered without a host to ask. */
export function roleContent(project: Project, choice: Choice): RoleContent {
  const { vault, config, cwd } = project;
  const faults = new Faults();
  const { role } = loadRole({ name: choice.role, isPublic: true }, OUTERMOST, new Loader(project, cwd, [], faults));
  faults.throwIfAny();
  const manifest = fileOf(role, 'content', 'Only what a manifest lists can go in a package.');
  const file = choice.spec ? resolve(cwd, choice.spec) : fileOf(role, 'package', 'Write one, or name one with --spec.');
  const fields = new Fields(loadYamlFile(file, vault), "a package's spec", { file }).allow([...SPEC_FIELDS, 'vars']);

  const variables = [
    project.extraVars,
    fields.variables('vars'),
    role.vars,
    inventoryVariables(project, choice.host),
    role.defaults,
  ];
  const given = toDict({ package_format: choice.format, role_path: role.path, ansible_managed: config.ansibleManaged });
  const layers = [...variables.map((data) => ({ data })), { values: given }];
  const options = { vault, hashBehaviour: config.hashBehaviour };
  const scopeFor = (arch: Data) =>
    new LayeredScope([{ data: new Map([['arch', arch]]) }, ...layers], [role.path, cwd], options);
  // A role's own `arch` is a host's. Here the spec has the say, so that the files suit the package's label.
  const asked = project.extraVars.get('arch');
  const architecture = readArchitecture(fields, scopeFor(asked ?? 'amd64'));
  if (asked !== undefined && asked !== architecture)
    throw fields.fault('architecture', `This spec is for ${architecture} alone`, 'Take out this line, or `-e arch`.');
  const scope = scopeFor(architecture);

  const spec = readSpec(fields, scope);
  const entries = renderManifest(loadYamlFile(manifest, vault) ?? [], scope);
  if (entries.length === 0) throw new InputError('No entry of this manifest applies', { origin: { file: manifest } });
  return { spec, entries, scope };
}

function fileOf({ name, path }: Role, stem: string, mend: string): string {
  const found = ['yml', 'yaml'].map((ending) => join(path, `${stem}.${ending}`)).find((file) => existsSync(file));
  if (found === undefined) throw new InputError(`The role ${name} has no ${stem}.yml`, { mend });
  return found;
}

function inventoryVariables({ inventory, cwd }: Project, host = inventory.hosts[0]): DataDict {
  if (host === undefined) return new Map();
  if (inventory.has(host)) return inventory.variables(host, cwd);
  throw new InputError(`The inventory has no host '${host}'`, { mend: didYouMean(host, inventory.hosts) });
}
