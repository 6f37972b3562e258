import { Unknown } from '../../base/unknown.ts';
import { searchPathOf } from '../../playbook/context.ts';
import { findVarsFile } from '../../playbook/play.ts';
import type { Context, Play, Role } from '../../playbook/tree.ts';
import type { DataDict } from '../../template/data.ts';
import { UndefinedError } from '../../template/errors.ts';
import { type Layer, LayeredScope, type ScopeOptions } from '../../template/layered-scope.ts';
import { LazyDict } from '../../template/lazy-dict.ts';
import { str } from '../../template/python/str.ts';
import { resolve } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import { type Dict, toDict, type Value } from '../../template/value.ts';
import { loadVariables } from '../../template/yaml/variables-file.ts';
import type { HostState } from '../hosts/host-state.ts';
import type { Batch } from '../play/batch.ts';
import type { RunState } from '../run-state.ts';
import { connectionFallback } from './connection.ts';
import { hostVariables, runVariables, stepVariables } from './magic.ts';

/** Later dicts outrank earlier ones. */
const ranked = (dicts: readonly DataDict[]): Layer[] => dicts.map((data) => ({ data })).reverse();
const defaultsOf = (roles: readonly Role[]) => ranked(roles.map((role) => role.defaults));
const varsOf = (roles: readonly Role[]) => ranked(roles.map((role) => role.vars));

/** Ansible's variable precedence. In each list of layers, the strongest comes first. */
export class Variables {
  private readonly files = new Map<string, DataDict>();
  private readonly constants = new Map<string, Dict>();
  private readonly groups = new WeakMap<object, Dict>();

  constructor(private readonly run: RunState) {}

  ofStep(host: HostState, batch: Batch, context: Context, loopVariables: Dict): LayeredScope {
    const { play } = batch;
    const { config } = this.run.project;
    const searchPath = searchPathOf(context, play.directory);
    const roles = [...batch.roles, ...context.roles];
    const strong: Layer[] = [
      { values: loopVariables },
      { values: stepVariables(batch, context, searchPath) },
      { values: hostVariables(this.run, host) },
      ...this.everywhere(play.directory, () => scope),
      ...ranked(context.parameters),
      ...assignedOn(host),
      { data: host.included },
      ...ranked(context.vars),
      ...varsOf(roles),
    ];
    const weak: Layer[] = [
      { data: play.vars },
      ...this.knownOf(host, play.directory),
      ...defaultsOf(roles),
      { values: toDict({ ansible_managed: config.ansibleManaged }) },
      ...unreadOn(host),
    ];
    const fallback = connectionFallback(host.name, context, config);
    const scope: LayeredScope = this.withVarsFiles(play, strong, weak, searchPath).withFallback(fallback);
    return scope;
  }

  /** What a play's own keywords see: no host. */
  ofPlay(play: Play): LayeredScope {
    const strong = [...this.everywhere(play.directory, () => scope), ...varsOf(play.roles)];
    const scope: LayeredScope = this.withVarsFiles(
      play,
      strong,
      [{ data: play.vars }, ...defaultsOf(play.roles)],
      [play.directory],
    );
    return scope;
  }

  /** What `hostvars` has of a host: nothing from plays or roles. */
  ofHost(host: HostState, directory: string): Dict {
    const layers: Layer[] = [
      { values: hostVariables(this.run, host) },
      ...this.everywhere(directory, () => scope),
      ...assignedOn(host),
      { data: host.included },
      ...this.knownOf(host, directory),
    ];
    const scope: LayeredScope = new LayeredScope(layers, [directory], this.scopeOptions);
    return asDict(scope, ['hostvars', 'vars']);
  }

  private get scopeOptions(): ScopeOptions {
    const { vault, config } = this.run.project;
    return {
      vault,
      plan: this.run.planner,
      hashBehaviour: config.hashBehaviour,
      onRender: this.run.secrets.hearVariable,
    };
  }

  private knownOf(host: HostState, directory: string): Layer[] {
    const { inventory, config } = this.run.project;
    return [
      ...(config.injectFactsAsVars ? [{ values: host.facts }] : []),
      { data: inventory.variables(host.name, directory) },
    ];
  }

  private everywhere(directory: string, scope: () => Scope): Layer[] {
    const constants = this.constants.get(directory) ?? runVariables(this.run, directory);
    this.constants.set(directory, constants);
    const views: Record<string, () => Value> = {
      groups: () => this.groupsVariable(),
      hostvars: () => this.hostvars(directory),
      vars: () => asDict(scope(), ['vars']),
    };
    const values = new LazyDict(
      () => Object.keys(views),
      (name) => (Object.hasOwn(views, String(name)) ? views[String(name)]?.() : undefined),
    );
    return [{ values }, { values: constants }, { data: this.run.project.extraVars }];
  }

  private groupsVariable(): Dict {
    const groups = this.run.project.inventory.groups();
    const variable = this.groups.get(groups) ?? new Map([...groups].map(([name, hosts]) => [name, [...hosts]]));
    this.groups.set(groups, variable);
    return variable;
  }

  private hostvars(directory: string): Dict {
    const { inventory } = this.run.project;
    const exists = (name: string) => inventory.has(name) || name === 'localhost' || name === '127.0.0.1';
    return new LazyDict(
      () => inventory.hosts,
      (name) => (exists(String(name)) ? this.ofHost(this.run.host(String(name)), directory) : undefined),
    );
  }

  /** The name of a vars file may use the other variables; one that uses an undefined one, such as a fact, is left for later. */
  private withVarsFiles(play: Play, strong: Layer[], weak: Layer[], searchPath: readonly string[]): LayeredScope {
    const loaded: DataDict[] = [];
    const scope = () => new LayeredScope([...strong, ...ranked(loaded), ...weak], searchPath, this.scopeOptions);
    for (const alternatives of play.varsFiles) {
      try {
        const names = alternatives.map((name) => str(resolve(name, scope())));
        const key = JSON.stringify([play.directory, names]);
        const variables =
          this.files.get(key) ?? loadVariables(findVarsFile(names, play.directory), this.run.project.vault);
        this.files.set(key, variables);
        loaded.push(variables);
      } catch (error) {
        if (!(error instanceof UndefinedError)) throw error;
      }
    }
    return scope();
  }
}

function assignedOn({ assigned, unknown }: HostState): Layer[] {
  const get = (name: string) => {
    const waitsFor = unknown.get(name);
    if (waitsFor !== undefined) throw new Unknown(waitsFor);
    return undefined;
  };
  return [{ values: { get, keys: () => unknown.keys() } }, { values: assigned }];
}

/** Ansible's own names are left out, or no later task could tell how to reach the host. */
function unreadOn({ includedAfter }: HostState): Layer[] {
  if (includedAfter === undefined) return [];
  const get = (name: string) => {
    if (/^(?!ansible_)\w/.test(name)) throw new Unknown(includedAfter);
    return undefined;
  };
  return [{ values: { get, keys: () => [] } }];
}

function asDict(scope: Scope, without: readonly string[]): Dict {
  return new LazyDict(
    () => [...scope.names()].filter((name) => !without.includes(name)),
    (name) => scope.get(String(name)),
  );
}
