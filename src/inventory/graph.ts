import { InputError, type Origin } from '../base/errors.ts';
import { LIMITS, pastLimit } from '../base/limits.ts';
import type { Config, Warning } from '../config/config.ts';
import type { DataDict } from '../template/data.ts';
import { mergeInto } from '../template/merge.ts';

export interface Host {
  readonly name: string;
  /** The file that named it first. */
  readonly source: string | undefined;
  readonly groups: Set<Group>;
  readonly variables: DataDict;
}

export interface Group {
  readonly name: string;
  readonly hosts: Set<Host>;
  readonly children: Set<Group>;
  readonly parents: Set<Group>;
  readonly variables: DataDict;
  priority: number;
}

/** Hosts and groups as the sources declare them, each in the order of its first mention. */
export class Graph {
  readonly hosts = new Map<string, Host>();
  readonly groups = new Map<string, Group>();
  readonly warnings: Warning[] = [];
  readonly all = this.group('all');
  readonly ungrouped = this.group('ungrouped');

  constructor(readonly hashBehaviour: Config['hashBehaviour']) {
    this.addChild(this.all, this.ungrouped);
  }

  /** The group of this name, which is made if it is new. */
  group(name: string): Group {
    let group = this.groups.get(name);
    if (!group) {
      group = { name, hosts: new Set(), children: new Set(), parents: new Set(), variables: new Map(), priority: 1 };
      this.groups.set(name, group);
    }
    return group;
  }

  /** The host of this name, which is made if it is new. Only then do `source` and `port` count. */
  host(name: string, source?: string, port?: number): Host {
    let host = this.hosts.get(name);
    if (!host) {
      if (this.hosts.size >= LIMITS.hosts.most) throw pastLimit('hosts');
      host = { name, source, groups: new Set(), variables: new Map(port ? [['ansible_port', port]] : []) };
      this.hosts.set(name, host);
    }
    return host;
  }

  join(host: Host, group: Group): void {
    group.hosts.add(host);
    host.groups.add(group);
  }

  addChild(parent: Group, child: Group, origin?: Origin): void {
    if (child === this.all || reachable([parent], 'parents').has(child)) {
      throw new InputError(`Group '${child.name}' cannot be a child of '${parent.name}': it would contain itself`, {
        origin,
        mend: `Remove '${child.name}' from the children of '${parent.name}'.`,
      });
    }
    parent.children.add(child);
    child.parents.add(parent);
  }

  setHostVariables(host: Host, variables: DataDict): void {
    mergeInto(host.variables, variables, this.hashBehaviour);
  }

  setGroupVariables(group: Group, variables: DataDict, origin?: Origin): void {
    mergeInto(group.variables, variables, this.hashBehaviour);
    const priority = group.variables.get('ansible_group_priority');
    if (!group.variables.delete('ansible_group_priority')) return;
    if (!/^-?\d+$/.test(String(priority))) {
      throw new InputError(`The ansible_group_priority of '${group.name}' must be a whole number`, { origin });
    }
    group.priority = Number(priority);
  }

  /** Puts groups that have no parent under `all`, and keeps in `ungrouped` just the hosts that have no other group. */
  settle(hosts: Iterable<Host> = this.hosts.values()): void {
    for (const group of this.groups.values()) {
      if (group !== this.all && group.parents.size === 0) this.addChild(this.all, group);
    }
    for (const host of hosts) {
      if ([...host.groups].every((group) => group === this.all || group === this.ungrouped)) {
        this.join(host, this.ungrouped);
      } else {
        host.groups.delete(this.ungrouped);
        this.ungrouped.hosts.delete(host);
      }
    }
  }
}

/** These groups and all their ancestors or descendants, nearest first. */
export function reachable(start: Iterable<Group>, direction: 'parents' | 'children'): Set<Group> {
  const found = new Set(start);
  for (const group of found) for (const next of group[direction]) found.add(next);
  return found;
}

/** A group's own hosts, then its children's, then its grandchildren's. */
export function membersOf(group: Group): string[] {
  const names = new Set<string>();
  for (const { hosts } of reachable([group], 'children')) for (const { name } of hosts) names.add(name);
  return [...names];
}

/** From the weakest to the strongest: by the longest way down from `all`, then priority, then name. */
export function byPrecedence(groups: Iterable<Group>): Group[] {
  const depths = new Map<Group, number>();
  const depthOf = (group: Group): number => {
    const depth = depths.get(group) ?? Math.max(-1, ...[...group.parents].map(depthOf)) + 1;
    depths.set(group, depth);
    return depth;
  };
  return [...groups].sort((a, b) => depthOf(a) - depthOf(b) || a.priority - b.priority || (a.name < b.name ? -1 : 1));
}
