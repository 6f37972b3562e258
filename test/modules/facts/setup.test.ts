import { chmodSync } from 'node:fs';
import os from 'node:os';
import { expect, test } from 'vitest';
import { setup } from '../../../src/modules/facts/setup.ts';
import { localHost, runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

const gather = async (args, context) => (await runModule(setup, args, context)).ansible_facts;

test('agrees with Node about this machine', async () => {
  const facts = await gather({}, { host: localHost({ environment: { NOTE: 'a=b\nc' } }) });
  expect(facts).toMatchObject({
    ansible_nodename: os.hostname(),
    ansible_kernel: os.release(),
    ansible_machine: os.machine(),
    ansible_memtotal_mb: Math.floor(os.totalmem() / 2 ** 20),
    ansible_user_uid: process.getuid(),
    ansible_env: { NOTE: 'a=b\nc' },
    ansible_lo: { type: 'loopback', ipv4: { address: '127.0.0.1', netmask: '255.0.0.0' } },
  });
  const addresses = Object.values(os.networkInterfaces())
    .flat()
    .filter(({ internal }) => !internal);
  expect([...facts.ansible_all_ipv4_addresses, ...facts.ansible_all_ipv6_addresses]).toEqual(
    expect.arrayContaining(addresses.map(({ address }) => address)),
  );
});

test('reads and runs local facts', async () => {
  const fact_path = scratch({
    'a.fact': '{"n": 1}',
    'b.fact': '[main]\nKey = v\n',
    'c.fact': '#!/bin/sh\necho [2]',
    'd.fact': '?',
  });
  chmodSync(`${fact_path}/c.fact`, 0o755);
  expect(await gather({ fact_path, filter: 'ansible_local' })).toEqual({
    ansible_local: { a: { n: 1 }, b: { main: { key: 'v' } }, c: [2], d: 'd.fact is neither JSON nor INI' },
  });
});

test.each([
  ['all', ['kernel', 'memtotal_mb', 'interfaces']],
  ['!all', ['kernel']],
  ['all,!hardware', ['kernel', 'interfaces']],
  ['!hardware', ['kernel']],
  ['!all,!min,default_ipv4', ['interfaces']],
])('gather_subset %s', async (gather_subset, names) => {
  const facts = await gather({ gather_subset, filter: 'kernel,ansible_memtotal*,interfaces' });
  expect(Object.keys(facts)).toEqual(names.map((name) => `ansible_${name}`));
});

test('refuses an unknown subset', async () => {
  expect((await runModule(setup, { gather_subset: 'netwrok' })).msg).toContain("'netwrok'");
});
