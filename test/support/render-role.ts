import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { packagePath } from '../../src/base/paths.ts';
import { play } from './play.ts';

const node = (name, last) => ({
  name,
  address: `192.0.2.${last}`,
  pod_subnet: `10.244.${last}.0/24`,
  mtu: 1500,
  arch: 'amd64',
  glibc: '2.36',
});

const STATED = {
  cluster_layout: {
    leader: 'cp1',
    endpoint: '192.0.2.10:6443',
    nodes: { cp1: node('cp1', 10), worker1: node('worker1', 21) },
  },
  join_token: { token: 'TOKEN' },
  control_plane: { endpoint: '192.0.2.10:6443', ca_hash: 'sha256:HASH' },
};

/** The text of Jinja expressions, by name, with the shipped roles' variables and no host to ask. */
export async function renderRoles(expressions, variables = {}, host = 'cp1') {
  const roles = ['containerd', 'cgroup_driver', 'kubernetes', 'control_plane', 'load_balancer', 'worker'].map(
    (role) => ({
      role,
      when: false,
    }),
  );
  const tasks = Object.entries(expressions).map(([name, text]) => ({
    copy: { content: `{{ ${text} }}`, dest: `{{ dir }}/${name}` },
  }));
  const { dir, failures } = await play(JSON.stringify([{ hosts: host, roles, tasks }]), {
    files: { hosts: '[masters]\ncp1\n[workers]\nworker1' },
    extraVars: [JSON.stringify({ ...STATED, ...variables })],
  });
  expect(failures).toEqual([]);
  return Object.fromEntries(Object.keys(expressions).map((name) => [name, readFileSync(join(dir, name), 'utf8')]));
}

export const template = (role, name) => `lookup('template', '${packagePath('roles', role, 'templates', name)}')`;
