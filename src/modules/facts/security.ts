import { type Facts, fields, type Snapshot } from './snapshot.ts';

export function securityFacts(snapshot: Snapshot): Facts {
  return {
    selinux: selinux(snapshot),
    apparmor: { status: snapshot.has('/sys/kernel/security/apparmor') ? 'enabled' : 'disabled' },
    fips: snapshot.file('/proc/sys/crypto/fips_enabled') === '1',
    ...hostKeys(snapshot),
  };
}

function selinux(snapshot: Snapshot): Facts {
  const enforce = snapshot.file('/sys/fs/selinux/enforce');
  if (!enforce) return { status: 'disabled' };
  const config = fields(snapshot.file('/etc/selinux/config'), '=');
  return {
    status: 'enabled',
    mode: enforce === '1' ? 'enforcing' : 'permissive',
    config_mode: config.SELINUX ?? 'unknown',
    type: config.SELINUXTYPE ?? 'unknown',
    policyvers: Number(snapshot.file('/sys/fs/selinux/policyvers')),
  };
}

function hostKeys(snapshot: Snapshot): Facts {
  const facts: Facts = {};
  for (const path of snapshot.files.keys()) {
    const algorithm = /^\/etc\/ssh\/ssh_host_(\w+)_key\.pub$/.exec(path)?.[1];
    if (!algorithm) continue;
    const [type, key] = snapshot.file(path).split(' ');
    facts[`ssh_host_key_${algorithm}_public`] = key;
    facts[`ssh_host_key_${algorithm}_public_keytype`] = type;
  }
  return facts;
}
