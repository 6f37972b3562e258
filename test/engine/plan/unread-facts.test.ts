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
