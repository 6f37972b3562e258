import { join } from 'node:path';
import type { Vault } from '../base/vault/vault.ts';
import type { Warning } from '../config/config.ts';
import type { DataDict } from '../template/data.ts';
import { mergeInto } from '../template/merge.ts';
import { byPrecedence, type Graph, type Group, type Host, membersOf, reachable } from './graph.ts';
import { type Match, matchPattern } from './pattern.ts';
import { VarsFolder } from './vars-folder.ts';

export const LOCAL_NAMES = ['localhost', '127.0.0.1', '::1'];
const IMPLICIT_VARIABLES: DataDict = new Map([['ansible_connection', 'local']]);

export class Inventory {
  #groups: Map<string, readonly string[]> | undefined;
  /** By host, then by playbook folder. */
  readonly #variables = new Map<string, Map<string | undefined, DataDict>>();
  readonly #varsFolders = new Map<string, VarsFolder>();
  /** What the run has added, which outlasts a refresh. */
  readonly #additions: (() => void)[] = [];

  /** @param folders Those that may hold group_vars and host_vars, weakest first. */
  constructor(
    private graph: Graph,
    private readonly folders: readonly string[],
    private readonly vault?: Vault,
  ) {}

  get warnings(): readonly Warning[] {
    const folders = [...this.#foldersOf('group_vars'), ...this.#foldersOf('host_vars')];
    return [...this.graph.warnings, ...folders.flatMap((folder) => folder.warnings)];
  }

  /** Every host, in the order of the group `all`. */
  get hosts(): readonly string[] {
    return this.groups().get('all') ?? [];
  }

  /** Whether the host is declared. The implicit localhost is not. */
  has(host: string): boolean {
    return this.graph.hosts.has(host);
  }

  /** The variable `groups`. It is the same object until the inventory changes. */
  groups(): ReadonlyMap<string, readonly string[]> {
    this.#groups ??= new Map([...this.graph.groups].map(([name, group]) => [name, membersOf(group)]));
    return this.#groups;
  }

  /** A group with its own hosts and children. */
  group(name: string): Group | undefined {
    return this.graph.groups.get(name);
  }

  /** The variable `group_names`. */
  groupNames(host: string): string[] {
    return this.#groupsOf(host)
      .map(({ name }) => name)
      .sort();
  }

  /** The variable `inventory_file`. */
  sourceOf(host: string): string | undefined {
    return this.graph.hosts.get(host)?.source;
  }

  /** What the inventory says of a host; of one that it lacks, what it says of `all`. Callers must not change the dict. */
  variables(host: string, playbookDir?: string): DataDict {
    const known = this.#variables.get(host) ?? new Map<string | undefined, DataDict>();
    const variables = known.get(playbookDir) ?? this.#merge(this.layersOf(host, playbookDir));
    this.#variables.set(host, known.set(playbookDir, variables));
    return variables;
  }

  /** What is set on the group itself, without what it inherits. */
  groupVariables(group: Group, playbookDir?: string): DataDict {
    const folders = this.#foldersOf('group_vars', playbookDir);
    const priority: DataDict = new Map(group.priority === 1 ? [] : [['ansible_group_priority', group.priority]]);
    return this.#merge([group.variables, priority, ...folders.flatMap((folder) => folder.layersOf(group.name))]);
  }

  match(pattern: string | readonly string[]): Match {
    return matchPattern(pattern, {
      groups: this.groups(),
      hosts: this.graph.hosts,
      localhost: (name) =>
        LOCAL_NAMES.includes(name) ? (LOCAL_NAMES.find((each) => this.has(each)) ?? name) : undefined,
    });
  }

  addHost(name: string, groups: readonly string[], variables: DataDict): void {
    this.#additions.push(() => this.addHost(name, groups, variables));
    const host = this.graph.host(name);
    this.graph.setHostVariables(host, variables);
    for (const group of groups) this.graph.join(host, this.graph.group(group));
    this.#changed(host);
  }

  addToGroup(host: string, group: string, parents: readonly string[] = []): void {
    this.#additions.push(() => this.addToGroup(host, group, parents));
    const child = this.graph.group(group);
    for (const parent of parents.map((name) => this.graph.group(name))) {
      if (child.parents.has(parent)) continue;
      this.graph.addChild(parent, child);
      this.#variables.clear();
    }
    this.addHost(host, [group], this.#isImplicit(host) ? IMPLICIT_VARIABLES : new Map());
  }

  leaveGroups(name: string): void {
    this.#additions.push(() => this.leaveGroups(name));
    const host = this.graph.hosts.get(name);
    if (!host) return;
    for (const group of host.groups) group.hosts.delete(host);
    host.groups.clear();
    this.#changed(host);
  }

  /** Takes on what the same sources say now. */
  refresh({ graph }: Inventory): void {
    this.graph = graph;
    this.#groups = undefined;
    this.#variables.clear();
    this.#varsFolders.clear();
    const additions = this.#additions.splice(0);
    for (const add of additions) add();
    this.#additions.splice(0, Number.POSITIVE_INFINITY, ...additions);
  }

  #changed(host: Host): void {
    this.graph.settle([host]);
    this.#groups = undefined;
    this.#variables.delete(host.name);
  }

  #isImplicit(host: string): boolean {
    return LOCAL_NAMES.includes(host) && !this.has(host);
  }

  #groupsOf(host: string): Group[] {
    return [...reachable(this.graph.hosts.get(host)?.groups ?? [], 'parents')].filter(({ name }) => name !== 'all');
  }

  /** Every dict that has a say in a host's variables, weakest first. */
  layersOf(host: string, playbookDir?: string): DataDict[] {
    const groups = byPrecedence(this.#groupsOf(host));
    const groupVars = this.#foldersOf('group_vars', playbookDir);
    return [
      this.graph.all.variables,
      ...groups.map((group) => group.variables),
      ...groupVars.flatMap((folder) => folder.layersOf('all')),
      ...groupVars.flatMap((folder) => groups.flatMap((group) => folder.layersOf(group.name))),
      this.#isImplicit(host) ? IMPLICIT_VARIABLES : (this.graph.hosts.get(host)?.variables ?? new Map()),
      ...this.#foldersOf('host_vars', playbookDir).flatMap((folder) => folder.layersOf(host)),
    ];
  }

  #foldersOf(kind: 'group_vars' | 'host_vars', playbookDir?: string): VarsFolder[] {
    return (playbookDir ? [...this.folders, playbookDir] : this.folders).map((parent) => {
      const path = join(parent, kind);
      const folder = this.#varsFolders.get(path) ?? new VarsFolder(path, this.vault);
      this.#varsFolders.set(path, folder);
      return folder;
    });
  }

  #merge(layers: readonly DataDict[]): DataDict {
    return layers.reduce((merged, layer) => mergeInto(merged, layer, this.graph.hashBehaviour), new Map());
  }
}
