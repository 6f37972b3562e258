import { defineModule } from '../../module.ts';
import { ensureTimer, removeTimer, type Timer } from '../../services/timer.ts';
import { integer, text } from '../../types.ts';
import { timerScript } from './script.ts';

const TIMER: Timer = {
  name: 'slipway-backup',
  description: "Back up etcd and the cluster's keys",
  after: 'kubelet.service',
};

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
    if (schedule === '') await removeTimer(host, TIMER);
    else await ensureTimer(host, TIMER, schedule, timerScript(folder, keep));
    return {};
  },
});
