import { expect, test } from 'vitest';
import { Template } from '../../src/template/data.ts';
import { Float } from '../../src/template/value.ts';
import { fixture, loadFrom, loadText, recorded } from './support.ts';

test('groups and their hosts come in the order that Ansible gives', async () => {
  const inventory = await loadFrom(fixture('cluster'));
  expect([...inventory.groups()]).toEqual(JSON.parse(recorded('groups.json')));
  expect(inventory.groupNames('cp3')).toEqual(['cluster', 'masters', 'workers']);
  expect(inventory.groupNames('loose')).toEqual(['ungrouped']);
  expect(inventory.sourceOf('cp3')).toBe(fixture('cluster/hosts'));
});

test('a version keeps its written form, and a template its line', async () => {
  const variables = (await loadFrom(fixture('types'))).variables('h');
  expect(variables.get('float')).toStrictEqual(new Float(1.3, '1.30'));
  expect(variables.get('jinja')).toStrictEqual(new Template('{{ x }}', { file: fixture('types/hosts'), line: 4 }));
  expect(variables.get('v_list')[1]).toBeInstanceOf(Template);
});

test('the implicit localhost is in no group, and stays local whatever all says', async () => {
  const inventory = await loadText('a\n[all:vars]\nansible_connection=ssh', { 'group_vars/all.yml': 'x: 1' });
  expect(Object.fromEntries(inventory.variables('localhost'))).toEqual({ ansible_connection: 'local', x: 1 });
  expect([inventory.hosts, inventory.groupNames('localhost'), inventory.has('localhost')]).toEqual([['a'], [], false]);
});

test('added hosts and groups show at once, with their variables', async () => {
  const inventory = await loadText('a\nb', { 'group_vars/new.yml': 'x: 1', 'group_vars/top.yml': 'z: 2' });
  expect(inventory.groups()).toBe(inventory.groups());
  expect(inventory.variables('a').size).toBe(0);
  inventory.addHost('c', ['new'], new Map([['own', 3]]));
  expect(Object.fromEntries(inventory.variables('c'))).toEqual({ x: 1, own: 3 });
  inventory.addToGroup('a', 'new', ['top']);
  expect(Object.fromEntries(inventory.variables('a'))).toEqual({ x: 1, z: 2 });
  expect(inventory.variables('c').get('z')).toBe(2);
  expect(Object.fromEntries(inventory.groups())).toEqual({
    all: ['b', 'c', 'a'],
    ungrouped: ['b'],
    new: ['c', 'a'],
    top: ['c', 'a'],
  });
});
