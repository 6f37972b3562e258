import { expect, test } from 'vitest';
import { plan } from '../../support/play.ts';

test('a condition on services that an offline plan cannot list waits for a connection', async () => {
  const { lines } = await plan(
    `- hosts: all
  tasks:
    - service_facts:
    - { name: stop, command: stop, when: "'firewalld.service' in ansible_facts.services" }`,
    { options: { offline: true } },
  );
  expect(lines).toContain('stop: after a connection');
});

test.each(['ansible_default_ipv4.gateway', 'ansible_facts.dns.nameservers[0]'])(
  'offline, %s is not known',
  async (fact) => {
    const task = `{ name: write, copy: { dest: /etc/route, content: "{{ ${fact} }}" } }`;
    const { lines } = await plan(
      `- { hosts: all, gather_facts: true, vars: { ansible_connection: ssh }, tasks: [${task}] }`,
      { options: { offline: true } },
    );
    expect(lines).toEqual(['write: create /etc/route?']);
  },
);
