import assert from 'node:assert/strict';
import fc from 'fast-check';
import { property, type Target, unlessRefused } from '../target.ts';
import { joined, mutated, oneOf, optional, text } from '../text.ts';
import { fromIni } from './inventory.ts';

const inventory = fromIni(`
localhost
[web]
web[1:4]
ip-10-0-0-1.eu-central-1.compute.internal.example.com
[db]
web2
db[a:c]
10.0.0.[1:2]
fe80::1
[empty]
[site:children]
web
db`);
const hostsOf = (pattern: string | string[]) => inventory.match(pattern).hosts;

const name = oneOf('all * web db site empty ungrouped nope web1 dba 10.0.0.1 web* *b? d*[ab] *[!1]');
const index = fc.integer({ min: -9, max: 9 });
const subscript = fc.oneof(text`[${index}]`, text`[${fc.nat(5)}${oneOf(': -')}${optional(text`${fc.nat(9)}`)}]`);
const term = fc.oneof(
  { weight: 4, arbitrary: text`${name}${optional(subscript)}` },
  oneOf('~web[12] ~(web|db).$ ~.*[a-z]+'),
);
const signed = text`${optional(oneOf('! &'))}${term}`;
const pattern = fc.oneof(joined(signed, ':'), joined(signed, ','), joined(signed, ' , '));

export const patterns: Target = {
  'a pattern gives known hosts, each once': property(
    mutated(pattern, String.raw`*? ?* [a-z] [z-a] [! [^ (?i) (?P<a> (?P=a) \d \Z \1 {2,1} {9} .* + ::1 [0] [1:]`),
    (source) => {
      const hosts = unlessRefused(() => hostsOf(source)) ?? [];
      assert.equal(new Set(hosts).size, hosts.length);
      assert.ok(hosts.every((host) => inventory.has(host)));
    },
  ),
  'terms join, narrow and take away as sets do': property(fc.tuple(term, term, oneOf(', :')), ([a, b, separator]) => {
    const [left, right] = [hostsOf(a), hostsOf(b)];
    const only = (isIn: boolean) => left.filter((host) => right.includes(host) === isIn);
    assert.deepEqual(hostsOf(`${a}${separator}${b}`), [...new Set([...left, ...right])]);
    assert.deepEqual(hostsOf(`${a}${separator}&${b}`), only(true));
    assert.deepEqual(hostsOf(`!${b}${separator}${a}`), only(false));
    assert.deepEqual(hostsOf([a, `!${b}`]), only(false));
  }),
};
