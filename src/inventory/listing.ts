import { InputError } from '../base/errors.ts';
import { didYouMean } from '../base/suggest.ts';
import { type Data, type DataDict, isDataDict, Template } from '../template/data.ts';
import { Encrypted } from '../template/encrypted.ts';
import { str } from '../template/python/str.ts';
import type { Plain, Value } from '../template/value.ts';
import { type Group, reachable } from './graph.ts';
import type { Inventory } from './inventory.ts';

interface View {
  readonly playbookDir?: string;
  /** The only hosts to show. */
  readonly limit?: ReadonlySet<string>;
}

/** The inventory in the form that an executable inventory prints, with each host's variables merged. */
export function listInventory(inventory: Inventory, playbookDir?: string, limit?: View['limit']): Plain {
  const hosts = inventory.hosts.filter((host) => limit?.has(host) ?? true);
  const hostvars = withoutEmpty(hosts.map((host) => [host, listHost(inventory, host, playbookDir)]));
  const groups = [...reachable([groupOf(inventory, 'all')], 'children')].map((group): [string, Plain] => [
    group.name,
    withoutEmpty([
      ['children', [...group.children].map(({ name }) => name)],
      ['hosts', hostsOf(group, limit)],
    ]),
  ]);
  return { _meta: { hostvars }, ...withoutEmpty(groups) };
}

/** The inventory in the form of a YAML inventory. A host's variables stand where it first appears. */
export function nestInventory(inventory: Inventory, { playbookDir, limit }: View = {}): Plain {
  const seen = new Set<string>();
  const describeHost = (host: string): Plain => {
    if (seen.has(host)) return {};
    seen.add(host);
    return listHost(inventory, host, playbookDir);
  };
  const describeGroup = (group: Group): Plain =>
    withoutEmpty([
      ['children', Object.fromEntries([...group.children].map((child) => [child.name, describeGroup(child)]))],
      ['hosts', Object.fromEntries(hostsOf(group, limit).map((host) => [host, describeHost(host)]))],
    ]);
  return { all: describeGroup(groupOf(inventory, 'all')) };
}

/** A group drawn as a tree. */
export function graphInventory(inventory: Inventory, root = 'all', view: View & { vars?: boolean } = {}): string {
  const { vars, playbookDir, limit } = view;
  const indent = (lines: string[]) => lines.map((line) => (line.startsWith('  |') ? `  |${line}` : `  |--${line}`));
  const drawVariables = (variables: () => DataDict) =>
    (vars ? [...variables()] : [])
      .sort(([a], [b]) => (String(a) < String(b) ? -1 : 1))
      .map(([name, value]) => `{${name} = ${str(asWritten(value))}}`);
  const drawHost = (host: string) => [host, ...indent(drawVariables(() => inventory.variables(host, playbookDir)))];
  const drawGroup = (group: Group): string[] => [
    `@${group.name}:`,
    ...indent([...group.children].flatMap(drawGroup)),
    ...indent(hostsOf(group, limit).flatMap(drawHost)),
    ...indent(drawVariables(() => inventory.groupVariables(group, playbookDir))),
  ];
  return drawGroup(groupOf(inventory, root)).join('\n');
}

/** A host's variables, with their templates shown and not rendered. */
export function listHost(inventory: Inventory, host: string, playbookDir?: string): Plain {
  return asWritten(inventory.variables(host, playbookDir));
}

function asWritten(data: Data): Value {
  if (data instanceof Encrypted) return new Map([['__ansible_vault', data.source]]);
  if (data instanceof Template) return data.source;
  if (Array.isArray(data)) return data.map(asWritten);
  return isDataDict(data) ? new Map([...data].map(([key, item]) => [key, asWritten(item)])) : data;
}

function groupOf(inventory: Inventory, name: string): Group {
  const group = inventory.group(name);
  if (group) return group;
  throw new InputError(`There is no group '${name}'`, { mend: didYouMean(name, inventory.groups().keys()) });
}

/** The hosts of `all` are shown under their other groups, or under `ungrouped`. */
function hostsOf(group: Group, limit: View['limit']): string[] {
  if (group.name === 'all') return [];
  return [...group.hosts].map(({ name }) => name).filter((name) => limit?.has(name) ?? true);
}

function withoutEmpty(entries: [string, Plain][]): Record<string, Plain> {
  return Object.fromEntries(
    entries.filter(([, value]) => (value instanceof Map ? value.size : Object.keys(value ?? {}).length) > 0),
  );
}
