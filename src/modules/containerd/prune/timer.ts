import { defineModule } from '../../module.ts';
import { ensureTimer, removeTimer, type Timer } from '../../services/timer.ts';
import { text } from '../../types.ts';
import { pruneScript, ruleParameters } from './script.ts';

const TIMER: Timer = { name: 'slipway-prune-images', description: 'Remove unused images', after: 'containerd.service' };

const HEADING = '#!/bin/sh\n# Written by Slipway. To change it, set the prune_ variables and run prune-images.';

export const pruneTimer = defineModule({
  name: 'prune_timer',
  collection: 'slipway',
  summary: 'Sets up or takes away the systemd timer that does what `prune_images` does. It keeps imported images.',
  parameters: () => ({
    schedule: text().describe("As systemd's `OnCalendar`. If it is empty the timer goes."),
    ...ruleParameters(),
  }),

  async run({ schedule, ...rules }, { host }) {
    if (schedule === '') await removeTimer(host, TIMER);
    else await ensureTimer(host, TIMER, schedule, `${HEADING}\n${pruneScript(rules)}\n`);
    return {};
  },
});
