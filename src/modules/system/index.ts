import { cron } from './cron/cron.ts';
import { hostname } from './hostname.ts';
import { modprobe } from './modprobe.ts';
import { mount } from './mount/mount.ts';
import { pamLimits } from './pam-limits.ts';
import { reboot } from './reboot.ts';
import { selinux } from './selinux.ts';
import { sysctl } from './sysctl.ts';
import { timezone } from './timezone.ts';
import { waitForConnection } from './wait-for-connection.ts';

export const systemModules = [
  sysctl,
  modprobe,
  mount,
  hostname,
  timezone,
  cron,
  pamLimits,
  selinux,
  reboot,
  waitForConnection,
];
