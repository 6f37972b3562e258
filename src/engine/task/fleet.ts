import type { Fleet } from '../../modules/module.ts';
import { equals } from '../../template/python/compare.ts';
import type { Arguments } from './arguments.ts';
import type { TaskHosts } from './task-hosts.ts';
import type { Turn } from './turn.ts';

/** @param unknown In a plan, the task's arguments that are not known. */
export function fleetOf(turn: Turn, hosts: TaskHosts, unknown: Arguments['unknown']): Fleet {
  const { run, batch, host } = turn;
  const { inventory } = run.project;
  const variablesOf = (name: string) => run.variables.ofHost(run.host(name), batch.play.directory);
  return {
    reach: (name) => hosts.reach(name),
    variables: variablesOf,
    scope: (name, more = new Map()) => turn.scopeOfDelegate(name).with(more),
    addFacts: (name, facts) => run.host(name).learn(facts),

    includeVariables(variables) {
      for (const each of turn.settings().flag('run_once') ? batch.hosts : [host]) {
        for (const [name, data] of variables) each.included.set(name, data);
      }
    },

    addHost(name, groups, variables) {
      const before = variablesOf(name);
      const isSame =
        inventory.has(name) &&
        unknown.size === 0 &&
        groups.every((group) => inventory.groupNames(name).includes(group)) &&
        [...variables].every(([key, value]) => equals(before.get(key) ?? null, value));
      inventory.addHost(name, groups, variables);
      for (const [variable, { waitsFor }] of unknown) run.host(name).unknown.set(variable, waitsFor);
      return !isSame;
    },

    leaveGroups: (name) => inventory.leaveGroups(name),

    addToGroup(group, parents) {
      const before = inventory.groupNames(host.name).length;
      inventory.addToGroup(host.name, group, parents);
      return inventory.groupNames(host.name).length > before;
    },
  };
}
