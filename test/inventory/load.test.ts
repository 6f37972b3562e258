import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { scratch } from '../support/scratch.ts';
import { loadFrom, loadText } from './support.ts';

async function faultOf(loading) {
  const error = await loading.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return { line: error.origin?.line, text: `${error.message} ${error.mend}` };
}

function withProgram(hosts) {
  const root = scratch({ hosts });
  chmodSync(join(root, 'hosts'), 0o755);
  return loadFrom(root);
}

test.each([
  ['[a]\nh\n[my group]', 3, 'not a valid section header'],
  ['[a', 1, 'not a valid section header'],
  ['[a:var]', 1, "Did you mean 'vars'"],
  ['[workers]\n[worker:vars]\na=1', 2, "Did you mean 'workers'"],
  ['[a:children]\nmissing', 2, 'Add a section [missing]'],
  ['[a:children]\nh x=1', 2, 'one group name'],
  ['[a:children]\nb\n[b:children]\na', 4, 'contain itself'],
  ['[a:children]\nall', 2, 'contain itself'],
  ['[a]\nh x = 1', 2, 'no spaces around'],
  ['[a]\nh x="1', 2, 'quote is not closed'],
  ['[a]\nx=1', 2, '[a:vars]'],
  ['[all:vars]\nx: 1', 2, 'name=value'],
  ['[all:vars]\nansible_group_priority=high', 2, 'whole number'],
  ['h:99999', 1, '65535'],
  ['h[1-3]', 1, 'not a range'],
  ['h[1:c]', 1, 'not a range'],
  ['h[1:3:0]', 1, 'not a range'],
  ['h[3:1]', 1, 'backwards'],
  ['h[01:100]', 1, 'width'],
  ['h[1:3', 1, 'no partner'],
  ['h[1:999999999999]', 1, '100,000 hosts'],
  ['h[1:1000]-[1:1000]', 1, '100,000 hosts'],
  ['all:\n  hosts:\n    - a', 2, 'must be a mapping'],
  ['all:\n  hosts:\n    a: x=1', 3, "host 'a'"],
  ['all:\n  hosts: h[1', 2, 'no partner'],
  ['- a', 1, 'must be a mapping'],
  ['a:\n  children:\n    a:', 3, 'contain itself'],
  ['plugin: aws_ec2', 1, 'plugin aws_ec2'],
])('%j is refused at line %i', async (hosts, line, words) => {
  expect(await faultOf(loadText(hosts))).toEqual({ line, text: expect.stringContaining(words) });
});

test.each([
  ['host', "Did you mean 'hosts'"],
  ['10.0.0.1', '-i 10.0.0.1,'],
])('the missing source %s gets a mend', async (source, words) => {
  expect((await faultOf(loadFrom(scratch({ hosts: '' }), [source]))).text).toContain(words);
});

test.each([
  ['echo no token >&2; exit 3', 'no token'],
  ['echo hello', 'no JSON object'],
  [`echo '{"a": {"hosts": "h"}}'`, 'list of names'],
])('the program %j is refused', async (script, words) => {
  expect((await faultOf(withProgram(`#!/bin/sh\n${script}`))).text).toContain(words);
});

test('an executable file that is no program is read', async () => {
  expect((await withProgram('[a]\nh')).hosts).toEqual(['h']);
});

test('a file from Windows is read', async () => {
  const inventory = await loadText(Buffer.from('\ufeff[a]\r\nh x=1\r\n', 'utf16le'));
  expect([inventory.groupNames('h'), inventory.variables('h').get('x')]).toEqual([['a'], 1]);
});

test('a folder gives its .ini files, but not those that are ignored', async () => {
  const root = scratch({ 'all/a.ini': 'a', 'all/b.bak': 'b', 'all/old-c': 'c', 'all/.d': 'd' });
  expect((await loadFrom(root, ['all'], { ANSIBLE_INVENTORY_IGNORE_REGEX: '^old' })).hosts).toEqual(['a']);
});

test('a file of variables must be a mapping', async () => {
  const inventory = await loadText('h', { 'group_vars/all': 'a=1' });
  expect(() => inventory.variables('h')).toThrow('must be a YAML mapping');
});

test('doubtful things give warnings', async () => {
  expect((await loadText('a:\n  host:\n  hosts:\n    a:')).warnings).toMatchObject([
    { message: "'host' in group 'a' is ignored. Did you mean 'hosts'?", origin: { line: 2 } },
    { message: "'a' is the name of both a host and a group." },
  ]);
});

test('a broken JSON file is not blamed for being bad INI', async () => {
  const root = scratch({ 'hosts.json': '// ours\n{"a": {"hosts": {"h": null}}}' });
  expect((await faultOf(loadFrom(root, ['hosts.json']))).text).toContain('JSON has no comments');
});

test('a name of great length is refused', async () => {
  const fault = await faultOf(loadText(`[a]\nh${'[a:Z:'.repeat(20_000)}0]`));
  expect(fault).toEqual({ line: 2, text: expect.stringContaining('longer than 1,000 characters') });
});

test.each(['h a=X #c', "h\n[all:vars]\na='X'"])('%j holds a value of many megabytes', async (hosts) => {
  const inventory = await loadText(hosts.replace('X', 'x'.repeat(12_000_000)));
  expect(inventory.variables('h').get('a')).toHaveLength(12_000_000);
});

test('a number is kept as it is written, without what is around it', async () => {
  const variables = (await loadText('h a=(1.30)\n[all:vars]\nb=1.30 # new')).variables('h');
  expect([variables.get('a'), variables.get('b')]).toMatchObject([{ written: '1.30' }, { written: '1.30' }]);
});
