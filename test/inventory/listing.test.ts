import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { graphInventory, listInventory, nestInventory } from '../../src/inventory/listing.ts';
import { toJson, toValue } from '../../src/template/value.ts';
import { fixture, loadFrom, recorded } from './support.ts';

const json = (listing) => toJson(toValue(listing));

test.each(JSON.parse(recorded('listings.json')))('lists $folder as Ansible does', async ({ folder, sources, list }) => {
  expect(json(listInventory(await loadFrom(fixture(folder), sources), fixture(folder)))).toEqual(list);
});

test('draws the graph as Ansible does', async () => {
  const inventory = await loadFrom(fixture('yaml'), ['hosts.yml']);
  expect(graphInventory(inventory, 'all', { vars: true })).toBe(recorded('graph.txt').trimEnd());
  expect(graphInventory(inventory, 'alpha')).toBe('@alpha:\n  |--@inner:\n  |  |--only');
  expect(() => graphInventory(inventory, 'alfa')).toThrow("There is no group 'alfa'");
});

test('nests groups as Ansible does for YAML', async () => {
  expect(json(nestInventory(await loadFrom(fixture('yaml'), ['hosts.yml'])))).toEqual(parse(recorded('nested.yml')));
});

test('a limit leaves the other hosts out', async () => {
  expect(json(listInventory(await loadFrom(fixture('json'), ['hosts.json']), undefined, new Set(['w2'])))).toEqual({
    _meta: { hostvars: { w2: { tls: true } } },
    all: { children: ['ungrouped', 'web'] },
    web: { hosts: ['w2'] },
  });
});

test("the graph shows a group's priority", async () => {
  const inventory = await loadFrom(fixture('precedence'), ['inventory']);
  expect(graphInventory(inventory, 'c', { vars: true })).toContain('\n  |--{ansible_group_priority = 0}');
});
