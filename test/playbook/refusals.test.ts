import { expect, test } from 'vitest';
import { play, project } from '../support/play.ts';

test.each([
  ['sudo: yes', 'Write `become` instead.'],
  ['tasks: [{ command: id, sudo_user: ops }]', 'Write `become_user` instead.'],
  ['tasks: [{ block: [], always_run: yes }]', 'check_mode: false'],
  ['roles: [{ role: containerd, sudo: yes }]', 'Write `become` instead.'],
  ['tasks: [{ ansible.posix.synchronize: src=a dest=b }]', 'Use `copy`'],
  ['tasks: [{ action: "{{ tool }} name=a" }]', 'Write a task with `when` for each.'],
])('%s is refused with its mend', async (line, mend) => {
  await expect(project(`- hosts: all\n  ${line}`)).rejects.toMatchObject({
    errors: [{ origin: { line: 2 }, mend: expect.stringContaining(mend) }],
  });
});

test.each([['become_method: pbrun', "The become method 'pbrun' is not supported"]])(
  '%s fails its task',
  async (line, message) => {
    const { failures } = await play(`- { hosts: all, tasks: [{ command: id, become: true, ${line} }] }`);
    expect(failures).toMatchObject([{ message }]);
  },
);

test("the package manager's fact can name the module", async () => {
  const { loaded } = await project('- { hosts: all, tasks: [{ action: "{{ ansible_pkg_mgr }} name=socat" }] }');
  expect(loaded.plays[0].sections.flat()).toMatchObject([{ module: { name: 'package' } }]);
});

test.each([
  [
    'restart kubelt',
    ["There is no handler 'restart kubelt', so the task fails if it changes anything. Did you mean 'restart kubelet'?"],
  ],
  ['[restart kubelet, all]', []],
])('notify: %s is checked before the first task', async (topic, warnings) => {
  const { events, status } = await play(`- hosts: all
  tasks: [{ debug: , notify: ${topic} }]
  handlers: [{ name: restart kubelet, listen: all, debug: }]`);
  const before = events.slice(
    0,
    events.findIndex(({ type }) => type === 'task-start'),
  );
  expect(before.filter(({ type }) => type === 'warning').map(({ message }) => message)).toEqual(warnings);
  expect(status).toBe('ok');
});
