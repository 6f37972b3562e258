import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../support/scratch.ts';
import { render, scopeOf } from '../scope.ts';

function project() {
  const root = scratch({
    'role/files/a.txt': 'role\n',
    'role/files/b.txt': '{{ name }}',
    'role/templates/t.j2': '{{ name }}-{{ extra }}\n',
    'role/vars/os.yml': '',
    'role/tasks/os.yml': '',
    'a.txt': 'playbook\n',
    'u.ini': '[a]\nUser = x y\nk1: 1\nk2=2 ; c\n[DEFAULT]\nd=9\n',
    'u.properties': 'a.b=c\n',
    'u.csv': 'n,ip,x\nm1,"10,1",z\n',
  });
  const scope = scopeOf('{name: n, groups: {all: [m1, w1, w2], masters: [m1], workers: [w1, w2]}}', [
    join(root, 'role'),
    root,
  ]);
  return { root, value: (expression: string) => render(`{{ ${expression} }}`, scope) };
}

test.each([
  ["lookup('file', 'a.txt', 'b.txt')", 'role,{{ name }}'],
  ["lookup('file', 'a.txt', rstrip=false)", 'role\n'],
  ["lookup('template', 't.j2', template_vars={'extra': 1})", 'n-1\n'],
  ["query('fileglob', '*.txt') | map('basename')", ['a.txt', 'b.txt']],
  ["lookup('first_found', [absent ~ '.yml', 'none.yml', 'os.yml']) | dirname | basename", 'vars'],
  ["lookup('first_found', 'os.yml', subdir='tasks') | dirname | basename", 'tasks'],
  ["lookup('pipe', 'cat a.txt')", 'playbook'],
  ["query('inventory_hostnames', 'all:!masters')", ['w1', 'w2']],
  ["query('inventory_hostnames', 'workers:&*1')", ['w1']],
  ["lookup('ini', 'user section=a file=u.ini')", 'x y'],
  ["query('ini', 'k.*', section='a', file='u.ini', re=true)", ['1', '2 ; c']],
  ["query('ini', 'zz', 'd', section='a', file='u.ini')", ['', '9']],
  ["lookup('ini', 'a.b type=properties file=u.properties')", 'c'],
  ["query('csvfile', 'm1 file=u.csv delimiter=,', 'zz file=u.csv delimiter=,')", ['10,1']],
  ["lookup('csvfile', 'm1', file='u.csv', delimiter=',', col=2)", 'z'],
  ["lookup('random_choice', 'a', 'a')", 'a'],
])('%s', (expression, expected) => expect(project().value(expression)).toEqual(expected));

test('a password is made once and kept private', () => {
  const { root, value } = project();
  const expression = "lookup('password', 'secrets/db length=12 chars=digits')";
  const password = value(expression);
  expect(password).toMatch(/^\d{12}$/);
  expect(value(expression)).toBe(password);
  expect(readFileSync(join(root, 'secrets/db'), 'utf8')).toBe(`${password}\n`);
  expect(statSync(join(root, 'secrets/db')).mode & 0o777).toBe(0o600);
});
