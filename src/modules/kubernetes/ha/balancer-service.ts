import { posix } from 'node:path';
import { BookkeepingHost } from '../../../content/receipts.ts';
import { ensureDirectory, ensureFile } from '../../../host/ensure.ts';
import { bytesSource } from '../../../host/source.ts';
import { controlUnit, findUnit } from '../../../host/systemd.ts';
import { defineModule } from '../../module.ts';
import { choice, text } from '../../types.ts';
import { BALANCER_CONFIGS, reloadOwed } from './balancer.ts';

const VALIDATORS = {
  haproxy: '/usr/sbin/haproxy -c -q -f %s',
  keepalived: '/usr/sbin/keepalived --config-test --use-file %s',
};

export const balancerService = defineModule({
  name: 'balancer_service',
  collection: 'slipway',
  summary: 'Has haproxy or keepalived run with a config, which is validated first and loaded without a restart.',
  parameters: () => ({
    name: choice('haproxy', 'keepalived').describe('The service.'),
    config: text().describe("The config's text."),
  }),

  async run({ name, config }, { host }) {
    const path = BALANCER_CONFIGS[name];
    const marker = reloadOwed(path);
    const [current, isOwed, unit] = await Promise.all([host.read(path), host.stat(marker), findUnit(host, name)]);
    const differs = current?.toString() !== config;
    if (differs) {
      // The package brings the folder, but a plan cannot know that.
      await ensureDirectory(new BookkeepingHost(host), posix.dirname(path), { mode: 0o755 });
      await host.apply({ kind: 'write', path: marker, source: bytesSource(''), mode: 0o644, bookkeeping: true });
      await ensureFile(host, path, bytesSource(config), { mode: 0o644, validate: VALIDATORS[name] });
    }
    if (!unit.enabled) await controlUnit(host, 'enable', name);
    if (!unit.active) await controlUnit(host, 'start', name);
    else if (differs || isOwed) await controlUnit(host, 'reload', name, 'its config changes');
    if (differs || isOwed) await host.apply({ kind: 'remove', path: marker, bookkeeping: true });
    return {};
  },
});
