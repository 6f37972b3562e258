import { ensureAbsent, ensureFile } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { controlUnit, findUnit, reloadSystemd } from '../../../host/systemd.ts';
import { defineModule } from '../../module.ts';
import { manageUnit } from '../../services/manage-unit.ts';
import { integer, text } from '../../types.ts';
import { BACKUP_TIMER } from '../paths.ts';
import { timerScript } from './script.ts';

const TIMER = 'slipway-backup.timer';
const SCRIPT = '/usr/local/sbin/slipway-backup';
const SERVICE = '/etc/systemd/system/slipway-backup.service';

const SERVICE_TEXT = `[Unit]
Description=Back up etcd and the cluster's keys
After=kubelet.service

[Service]
Type=oneshot
ExecStart=${SCRIPT}
TimeoutStartSec=1h
Nice=10
`;

const timerText = (schedule: string) => `[Unit]
Description=Back up etcd and the cluster's keys on a schedule

[Timer]
OnCalendar=${schedule}

[Install]
WantedBy=timers.target
`;

export const backupTimer = defineModule({
  name: 'backup_timer',
  collection: 'slipway',
  summary: 'On a control plane, sets up or takes away the systemd timer that writes backups there.',
  parameters: () => ({
    schedule: text().describe("As systemd's `OnCalendar`. If it is empty the timer goes, and its archives stay."),
    folder: text().describe('Where the archives go.'),
    keep: integer().describe('How many of them to keep.'),
  }),

  async run({ schedule, folder, keep }, { host }) {
    if (schedule === '') return remove(host);
    await ensureFile(host, SCRIPT, bytesSource(timerScript(folder, keep)), { mode: 0o755 });
    const written = [
      await ensureFile(host, SERVICE, bytesSource(SERVICE_TEXT), { mode: 0o644 }),
      await ensureFile(host, BACKUP_TIMER, bytesSource(timerText(schedule)), { mode: 0o644 }),
    ];
    // A reload is all that a running timer needs, and one may be owed from a run that died.
    if (written.includes(true) || (await findUnit(host, TIMER)).properties.NeedDaemonReload === 'yes')
      await reloadSystemd(host);
    await manageUnit(host, TIMER, { state: 'started', enabled: true });
    return {};
  },
});

/** The timer's file goes last, since it is what brings the next run here. */
async function remove(host: Host) {
  if (!(await host.stat(BACKUP_TIMER))) return {};
  await controlUnit(host, 'stop', TIMER);
  await controlUnit(host, 'disable', TIMER);
  for (const path of [SCRIPT, SERVICE, BACKUP_TIMER]) await ensureAbsent(host, path);
  await reloadSystemd(host);
  return {};
}
