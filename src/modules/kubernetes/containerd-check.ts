import { succeeded } from '../../host/errors.ts';
import type { Host, Output } from '../../host/host.ts';
import { findUnit } from '../../host/systemd.ts';
import { defineModule, ModuleError } from '../module.ts';
import { NotYet, poll } from '../poll.ts';
import { flag, text } from '../types.ts';
import { type RuntimeSettings, settingsOfDump, settingsOfInfo } from './containerd-settings.ts';
import { WITH_TOOLS } from './kubectl.ts';
import { CRI_SOCKET } from './paths.ts';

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
      const info = await ask(host, `crictl --runtime-endpoint ${CRI_SOCKET} info`);
      // An answer over CRI shows that its plugin has loaded.
      const plugins = info.code === 0 ? undefined : await ask(host, 'ctr plugins ls --detailed');
      if (plugins?.code) return new NotYet(`containerd to answer (${plugins.stderr.trim()})`);
      const settings = await settingsInForce(host, info);
      return [...(plugins ? criFaults(plugins.stdout) : []), ...settingFaults(settings, pause_image)];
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

function settingFaults({ runtime, usesSystemd, pause }: RuntimeSettings, pauseImage: string): string[] {
  return [
    ...(usesSystemd ? [] : [`SystemdCgroup is not in force for ${runtime}`]),
    ...(pause === pauseImage ? [] : [`its pause image is ${pause}, not ${pauseImage}`]),
  ];
}

/** The daemon's own answer, which knows of a missed restart; what it leaves out comes from the files that it reads. */
async function settingsInForce(host: Host, info: Output): Promise<RuntimeSettings> {
  const running = settingsOfInfo(info.stdout);
  if (running?.pause !== undefined) return running;
  const written = settingsOfDump(succeeded(await ask(host, 'containerd config dump'), "read containerd's settings"));
  return { ...(running ?? written), pause: written.pause };
}
