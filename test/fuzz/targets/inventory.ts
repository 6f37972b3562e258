import assert from 'node:assert/strict';
import fc from 'fast-check';
import { quote } from '../../../src/base/shell-words.ts';
import { Graph } from '../../../src/inventory/graph.ts';
import { Inventory } from '../../../src/inventory/inventory.ts';
import { graphInventory, listInventory, nestInventory } from '../../../src/inventory/listing.ts';
import { readIni } from '../../../src/inventory/sources/ini.ts';
import { readTree } from '../../../src/inventory/sources/tree.ts';
import { repr } from '../../../src/template/python/str.ts';
import { parseYaml } from '../../../src/template/yaml/load.ts';
import { property, type Target, unlessRefused } from '../target.ts';
import { anyText, joined, mutated, oneOf, optional, text } from '../text.ts';

const FILE = 'hosts';

function load(read: (graph: Graph) => void): Inventory {
  const graph = new Graph('replace');
  read(graph);
  graph.settle();
  return new Inventory(graph, []);
}

export const fromIni = (source: string) => load((graph) => readIni(source, FILE, graph));
const fromYaml = (source: string) => load((graph) => readTree(parseYaml(source, FILE), FILE, graph));

const group = oneOf('all ungrouped web db etcd k8s_cluster a-b __proto__ 1');
const bound = oneOf('0 1 3 01 12 a f Z');
const range = text`[${optional(bound)}:${bound}${optional(text`:${fc.nat(3)}`)}]`;
const name = oneOf('node cp1 a.example.com 10.0.0.1 ::1 [fe80::1] web localhost');
const host = text`${name}${fc.oneof(fc.constant(''), oneOf('[1:3] -[a:c] [08:11]'), optional(range))}${optional(oneOf(':22 :2222 :65535'))}`;
const key = oneOf('a b ansible_host ansible_port ansible_group_priority');
const value = oneOf(
  `1 -1 1.30 0x1f 1_0 True yes None ~ x 'a' "b" [1,2] {'a':[1]} (1,) '{{a}}' "'\\x41'" 1e400 2001-01-01`,
);

const ini = joined(
  fc.oneof(
    text`[${group}]\n${joined(text`${host} ${joined(text`${key}=${value}`, ' ')}${optional(oneOf('#note'))}`, '\n')}`,
    text`[${group}:vars]\n${joined(text`${key} = ${value}`, '\n')}`,
    text`[${group}:children]\n${joined(group, '\n', 2)}`,
  ),
  '\n',
  6,
);

function yamlGroups(indent: string): fc.Arbitrary<string> {
  const entries = (keys, values, depth: string) =>
    fc
      .uniqueArray(fc.tuple(keys, values), { maxLength: 3, selector: ([first]) => first })
      .map((pairs) => pairs.map(([left, right]) => `\n${indent}${depth}${left}: ${right}`).join(''));
  const section = (title: string, body) => optional(body.map((lines) => `\n${indent}  ${title}:${lines}`));
  const values = fc.oneof(value, oneOf('&x *x !unsafe !!str !!binary !vault'));
  const hosts = section('hosts', entries(text`"${host}"`, optional(text`{${key}: ${values}}`), '    '));
  const children = indent.length < 8 ? section('children', yamlGroups(`${indent}    `)) : fc.constant('');
  return entries(group, text`${hosts}${section('vars', entries(key, values, '    '))}${children}`, '');
}

function checkWhole(inventory: Inventory | undefined): void {
  if (!inventory) return;
  const all = new Set(inventory.hosts);
  for (const [name, members] of inventory.groups()) {
    assert.ok(
      members.every((member) => all.has(member)),
      `A host is not in all: ${name}`,
    );
  }
  assert.ok(!all.has(''), 'A host has no name');
  listInventory(inventory);
  nestInventory(inventory);
  graphInventory(inventory, 'all', { vars: true });
}

const plainText = anyText.filter((each) => !/\{[{%#]/.test(each));
const few = (keys: string, values) => fc.dictionary(oneOf(keys), values, { maxKeys: 2 });
const variables = few('a b c', fc.oneof(plainText, fc.integer(), fc.boolean(), fc.array(plainText, { maxLength: 2 })));
const model = few('web db etcd', fc.record({ hosts: few('n1 n2 10.0.0.1 a.b', variables), vars: variables }));

export const inventory: Target = {
  'INI is read or refused': property(mutated(ini, '[all] [web:vars] :children [1:9] :22 a=1 """ [[ ]]'), (source) =>
    checkWhole(unlessRefused(() => fromIni(source), { located: true })),
  ),
  'YAML is read or refused': property(
    mutated(yamlGroups(''), 'hosts: vars: children: plugin: <<: &x *x --- ? | >- !!set !!omap !!int !!float null'),
    (source) => checkWhole(unlessRefused(() => fromYaml(source), { located: true })),
  ),
  'INI and YAML say the same': property(model, (groups) => {
    const pairs = (dict, write = (word: string) => word) =>
      Object.entries(dict).map(([left, right]) => `${left}=${write(repr(right))}`);
    const lines = Object.entries(groups).flatMap(([title, { hosts, vars }]) => [
      `[${title}]`,
      ...Object.entries(hosts).map(([each, own]) => [each, ...pairs(own, quote), '# a note'].join(' ')),
      `[${title}:vars]`,
      ...pairs(vars),
    ]);
    assert.deepEqual(listInventory(fromIni(lines.join('\r\n'))), listInventory(fromYaml(JSON.stringify(groups))));
  }),
};
