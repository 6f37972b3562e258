import { slipway } from './cli.ts';
import { scratch } from './scratch.ts';

/** A project whose hosts are all this machine, and the built program to run in it. */
export function localProject(tasks: string, files = {}) {
  const cwd = scratch({
    'ansible.cfg': '[defaults]\ninventory = hosts\n',
    hosts: 'n1 ansible_connection=local',
    'play.yml': `- name: Set up\n  hosts: all\n  gather_facts: false\n  tasks:\n${tasks}`,
    ...files,
  });
  const command =
    (name: string) =>
    (...args: string[]) =>
      slipway([name, 'play.yml', ...args], { cwd });
  return { cwd, plan: command('plan'), run: command('run') };
}
