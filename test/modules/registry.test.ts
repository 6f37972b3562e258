import { expect, test } from 'vitest';
import { moduleReference } from '../../scripts/module-reference.ts';
import { packagePath } from '../../src/base/paths.ts';
import { findModule, MODULES } from '../../src/modules/registry.ts';

test('the module reference is current: `npm run docs` makes it again', async () => {
  await expect(moduleReference(MODULES)).toMatchFileSnapshot(packagePath('docs/modules.md'));
});

test('every parameter is described, and every alias leads to one', () => {
  const faults = MODULES.flatMap(({ name, schema, aliases = {} }) => [
    ...Object.entries(schema.shape).flatMap(([parameter, { description }]) =>
      description ? [] : [`${name}.${parameter}`],
    ),
    ...Object.entries(aliases).flatMap(([alias, target]) => (target in schema.shape ? [] : [`${name}.${alias}`])),
  ]);
  expect(faults).toEqual([]);
});

// What public kubeadm playbooks use, by the collection that Ansible keeps it in.
test.each(
  Object.entries({
    'ansible.builtin': `add_host apt apt_key apt_repository assert async_status blockinfile command copy cron deb822_repository
      debug dnf dpkg_selections fail fetch file find get_url getent git group group_by hostname include_vars iptables lineinfile
      package package_facts pause ping pip raw reboot replace rpm_key script service service_facts set_fact setup shell slurp
      stat systemd systemd_service tempfile template unarchive uri user wait_for wait_for_connection yum yum_repository`,
    'ansible.posix': 'authorized_key firewalld mount selinux sysctl',
    'community.general': 'alternatives archive ini_file modprobe pacman timezone ufw',
    'kubernetes.core': 'helm helm_repository k8s k8s_info',
  }),
)('%s is there under short and full names', (collection, names) => {
  const isMissing = (name) => !findModule(name) || findModule(`${collection}.${name}`) !== findModule(name);
  expect(names.split(/\s+/).filter(isMissing)).toEqual([]);
});
