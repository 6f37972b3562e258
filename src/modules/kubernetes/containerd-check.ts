import { succeeded } from '../../host/errors.ts';
import type { Host, Output } from '../../host/host.ts';
import { findUnit } from '../../host/systemd.ts';
import { defineModule, ModuleError } from '../module.ts';
import { NotYet, poll } from '../poll.ts';
import { flag, text } from '../types.ts';
import { WITH_TOOLS } from './kubectl.ts';

/** A phase that runs beside this one may be restarting containerd. */
const SECONDS_TO_ANSWER = 15;

export const containerdCheck = defineModule({
  name: 'containerd_check',
  collection: 'slipway',
  summary: 'Fails unless containerd serves CRI, with the systemd cgroup driver and the given pause image in force.',
  onlyReads: true,
  parameters: () => ({
    pause_image: text().describe('The image that sandboxes must use.'),
    required: flag().default(true).describe('Fail, too, where containerd is not running.'),
  }),

  async run({ pause_image, required }, context) {
    const { host } = context;
    if (!(await findUnit(host, 'containerd')).active) {
      if (required) throw new ModuleError('containerd is not running', { mend: 'Run `slipway run containerd`.' });
      return { msg: 'containerd is not running yet, and will start with these settings' };
    }
    const found = await poll(SECONDS_TO_ANSWER, context, async () => {
      const [plugins, config] = await Promise.all([
        ask(host, 'ctr plugins ls --detailed'),
        ask(host, 'containerd config dump'),
      ]);
      if (plugins.code !== 0) return new NotYet(`containerd to answer (${plugins.stderr.trim()})`);
      return [
        ...criFaults(plugins.stdout),
        ...settingFaults(succeeded(config, "read containerd's settings"), pause_image),
      ];
    });
    const faults = found instanceof NotYet ? [`gave up waiting for ${found.waitingFor}`] : found;
    if (faults.length === 0) return { msg: 'The systemd cgroup driver is in force' };
    throw new ModuleError(`containerd is not fit for Kubernetes: ${faults.join('; ')}`, {
      mend: 'Check containerd_config and any files that it imports, then run `slipway run cgroups`.',
    });
  },
});

function ask(host: Host, command: string): Promise<Output> {
  return host.look({ script: `${WITH_TOOLS}\nexec ${command}`, slow: true, parse: (output) => output });
}

/** The daemon runs happily without its CRI plugin, and only its list of plugins says why that did not load. */
function criFaults(listing: string): string[] {
  const plugins = listing
    .split(/^(?=Type:)/m)
    .filter((plugin) => /^ID:\s+cri$|^Type:\s+io\.containerd\.cri\.v1$/m.test(plugin));
  if (plugins.length === 0) return ['its CRI plugin is disabled'];
  return plugins.flatMap((plugin) => {
    const message = /^\s+Message:\s+(.*)/m.exec(plugin)?.[1];
    return message ? [`its CRI plugin did not load: ${message}`] : [];
  });
}

/** @param dump The settings as containerd itself reads them, after imports and migration, with its defaults. */
export function settingFaults(dump: string, pauseImage: string): string[] {
  const tables = dump.split(/^\s*(?=\[)/m);
  const runtime = /^\s*default_runtime_name = ['"](.*)['"]/m.exec(dump)?.[1] ?? 'runc';
  const options = tables.find((table) => table.split('\n', 1)[0]?.endsWith(`.runtimes.${runtime}.options]`)) ?? '';
  const pause = /^\s*sandbox(?:_image)? = ['"](.*)['"]/m.exec(dump)?.[1];
  return [
    ...(/^\s*SystemdCgroup = true/m.test(options) ? [] : [`SystemdCgroup is not in force for ${runtime}`]),
    ...(pause === pauseImage ? [] : [`its pause image is ${pause}, not ${pauseImage}`]),
  ];
}
