import { describe, expect, test } from 'vitest';
import { play } from '../support/play.ts';

// A task that waits for a file ends only if the task that makes it runs meanwhile, so no test needs a clock.
const waitFor = (name) => `{ shell: "until [ -e {{ dir }}/${name} ]; do sleep 0.01; done", timeout: 30`;
const make = (name) => `{ file: { path: "{{ dir }}/${name}", state: touch }`;

describe('id and after', () => {
  test('plays that come after the same one overlap', async () => {
    const { status } = await play(`
      - { hosts: all, id: first }
      - { hosts: all, after: [first], tasks: [${waitFor('x')} }] }
      - { hosts: all, after: [first], tasks: [${make('x')} }] }`);
    expect(status).toBe('ok');
  });

  test('a host goes on without waiting for a slower one', async () => {
    const { status } = await play(
      `
      - { hosts: all, id: prepare, tasks: [${waitFor('x')}, when: "inventory_hostname == 'b'" }] }
      - { hosts: all, after: [prepare], tasks: [${make('x')} }] }`,
      { hosts: 'a,b' },
    );
    expect(status).toBe('ok');
  });

  test('a host that is not in the earlier play waits for its end', async () => {
    const { said } = await play(
      `
      - { hosts: a, id: lead, tasks: [{ command: "true" }, { debug: msg=led }] }
      - { hosts: b, after: [lead], tasks: [{ debug: msg=followed }] }`,
      { hosts: 'a,b' },
    );
    expect(said).toEqual(['a: led', 'b: followed']);
  });

  test('a play without `after` waits for all before it, and one with no hosts passes its wait on', async () => {
    const { said } = await play(`
      - { hosts: all, id: one, tasks: [{ command: "true" }, { debug: msg=one }] }
      - { hosts: nobody, id: two, after: [one] }
      - { hosts: all, after: [two], tasks: [{ command: "true" }, { debug: msg=three }] }
      - { hosts: all, tasks: [{ debug: msg=last }] }`);
    expect(said).toEqual(['a: one', 'a: three', 'a: last']);
  });

  test('an import takes them for all its plays', async () => {
    const { status } = await play(
      `
      - { import_playbook: waits.yml, after: [] }
      - { import_playbook: makes.yml, after: [] }`,
      {
        files: {
          'waits.yml': `[{ hosts: all, tasks: [${waitFor('x')} }] }]`,
          'makes.yml': `[{ hosts: all, tasks: [${make('x')} }] }]`,
        },
      },
    );
    expect(status).toBe('ok');
  });

  test('nothing starts after a play that failed on all its hosts', async () => {
    const { said, status } = await play(
      `
      - { hosts: a, id: lead, tasks: [{ fail: {} }] }
      - { hosts: b, after: [lead], tasks: [{ debug: msg=followed }] }`,
      { hosts: 'a,b' },
    );
    expect([status, said]).toEqual(['failed', []]);
  });

  test('no host leaves a play early while another can still fail it for all', async () => {
    const { said } = await play(
      `
      - hosts: all
        id: check
        strategy: free
        any_errors_fatal: true
        tasks: [{ command: "false", when: "inventory_hostname == 'b'" }]
      - { hosts: all, after: [check], tasks: [{ debug: msg=changed }] }`,
      { hosts: 'a,b' },
    );
    expect(said).toEqual([]);
  });
});

describe('forks', () => {
  const exclusive =
    '[{ hosts: all, tasks: [{ shell: "mkdir {{ dir }}/held && sleep 0.05 && rmdir {{ dir }}/held" }] }]';

  test('one fork runs one host at a time', async () => {
    expect((await play(exclusive, { hosts: 'a,b,c', settings: { forks: 1 } })).status).toBe('ok');
  });

  test('by default 50 hosts work at once, and no more', async () => {
    const hosts = Array.from({ length: 51 }, (_, index) => `h${index}`).join(',');
    const { said } = await play(
      `
      - hosts: all
        tasks:
          - shell: |
              cd {{ dir }} && mkdir -p in && : >in/{{ inventory_hostname }}
              until set -- in/*; [ $# -ge 50 ] || [ -e full ]; do sleep 0.1; done
              : >full; echo $#; sleep 0.3; rm in/{{ inventory_hostname }}
            register: together
            timeout: 50
          - debug: msg={{ hostvars.values() | map(attribute='together.stdout') | map('int') | max }}
            run_once: true`,
      { hosts },
    );
    expect(said).toEqual(['h0: 50']);
  });
});
