import { expect, test } from 'vitest';
import { Secrets } from '../../src/engine/secrets.ts';
import { plan, play } from '../support/play.ts';

test.each([
  ['add', 'add'],
  ['addDecrypted', 'add'],
  ['add', 'addDecrypted'],
])('a secret that holds another is masked whole: %s, then %s', (first, second) => {
  const secrets = new Secrets();
  secrets[first]('admin');
  expect(secrets.maskText('admin')).toBe('********');
  secrets[second]('admin-Zq81x');
  expect(secrets.maskText('log in as admin with admin-Zq81x')).toBe('log in as ******** with ********');
});

test.each([
  ['its loop', `debug: msg=x, loop: "{{ lookup('file', word) }}"`],
  ['its loop_control', 'debug: msg=x, loop: [1], loop_control: { pause: "{{ word }}" }'],
  ['its notify', 'command: "true", notify: "{{ word }}"'],
  ['what it waits for', 'wait_for: { path: "{{ dir }}/{{ word }}", timeout: 1 }'],
])('no_log also hides %s', async (_, task) => {
  const { events, status } = await play(`[{ hosts: all, tasks: [{ ${task}, no_log: true }] }]`, {
    extraVars: ['word=hidden-word'],
  });
  expect(status).toBe('failed');
  expect(JSON.stringify(events)).not.toContain('hidden-word');
});

test("a secret in a link's target does not show, yet a change to it changes the digest", async () => {
  const planWith = (secret) =>
    plan(`
    - hosts: all
      tasks:
        - { set_fact: { hidden: ${secret} }, no_log: true }
        - file: { path: "{{ dir }}/link", src: "/srv/{{ hidden }}", state: link, force: true }`);
  const [one, other] = await Promise.all([planWith('first-secret'), planWith('other-secret')]);
  expect(one.tasks[0].changes).toMatchObject([{ target: { to: '/srv/********' } }]);
  expect(one.digest).not.toBe(other.digest);
});
