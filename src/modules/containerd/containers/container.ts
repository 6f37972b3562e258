import { SlipwayError } from '../../../base/errors.ts';
import { normalName } from '../../../content/registry/reference.ts';
import type { Host } from '../../../host/host.ts';
import { defineModule, type ModuleContext, type Result } from '../../module.ts';
import { loginOf } from '../images/login.ts';
import { ensurePulled } from '../images/pull.ts';
import { digestOf, imagesOf } from '../images/store.ts';
import { execute } from './exec.ts';
import { Lifecycle } from './lifecycle.ts';
import { lastLines, usageOf } from './observe.ts';
import { originOf } from './origin.ts';
import { checkArguments, containerParameters, type Parameters } from './parameters.ts';
import { waitUntilReady } from './ready.ts';
import { fingerprintOf, type Settings, settingsOf } from './settings.ts';
import type { Container } from './store.ts';

export const containerdContainer = defineModule({
  name: 'containerd_container',
  collection: 'slipway',
  summary: "Starts, stops, pauses or removes a container in one of containerd's namespaces, and runs commands in it.",
  secrets: ['password'],
  parameters: containerParameters,
  check: checkArguments,

  async run(parameters, context) {
    const { name, namespace, state, image, ready, exec } = parameters;
    const { host } = context;
    checkTogether(parameters);
    const lifecycle = new Lifecycle(host, parameters, parameters.stop_timeout);
    if (state === 'absent') return lifecycle.remove().then(() => ({ name, status: state }));

    const before = await lifecycle.find();
    if (!before && image === undefined)
      throw new SlipwayError(`The namespace ${namespace} has no container ${name}`, { mend: 'Give its `image`.' });
    const isRenewed = image !== undefined && (await ensureMade(normalName(image), lifecycle, parameters, context));
    const status = state === 'started' ? 'running' : state;
    await lifecycle.reach(status);

    const pid = (await lifecycle.find())?.pid;
    if (ready && pid !== undefined) await waitUntilReady(parameters, pid, ready, context);
    const output = exec && (await execute(host, parameters, exec));
    const container = await lifecycle.find();
    if (!container) throw new SlipwayError(`Something else removed ${name} meanwhile`);
    const changed = isRenewed || before?.status !== status || exec !== undefined;
    return { changed, ...(await describe(host, container, parameters)), ...output };
  },
});

function checkTogether({ state, ready, exec }: Parameters): void {
  if ((ready || exec) && state !== 'started') throw new SlipwayError('`ready` and `exec` take `state: started`');
  if (ready && !ready.command && !ready.port && !ready.log)
    throw new SlipwayError('`ready` takes a `command`, a `port` or a `log`');
}

/** All that can be checked is, before an old container goes. Says whether anything changed. */
async function ensureMade(image: string, lifecycle: Lifecycle, parameters: Parameters, context: ModuleContext) {
  const { namespace, pull, mounts = [] } = parameters;
  const { host } = context;
  const settings = settingsOf(image, parameters);
  const sources = await Promise.all(mounts.map(({ source }) => host.stat(source, { follow: true })));
  const missing = mounts.find((_, index) => !sources[index]);
  if (missing) throw new SlipwayError(`Cannot mount ${missing.source}: the host has no such path`);
  const isPulled = await ensurePulled({ namespace, name: image, pull, login: loginOf(parameters) }, context);
  if (await lifecycle.find()) {
    const reason = await difference(host, parameters, settings);
    if (!reason) return isPulled;
    await lifecycle.remove(reason);
  }
  const digest = (await imagesOf(host, namespace)).get(image)?.digest;
  await lifecycle.create(settings, { fingerprint: fingerprintOf(settings), digest });
  return true;
}

async function difference(host: Host, id: Parameters, settings: Settings): Promise<string | undefined> {
  const origin = await host.look(originOf(id));
  if (origin instanceof Error) throw new SlipwayError(`Cannot ask about ${id.name}: ${origin.message}`);
  if (!origin.fingerprint) return 'something else made it';
  if (origin.fingerprint !== fingerprintOf(settings)) return 'its settings changed';
  // A container that is only planned has the image that is planned with it.
  if (!origin.digest) return undefined;
  return origin.digest === (await digestOf(host, id.namespace, settings.image)) ? undefined : 'its image changed';
}

async function describe(host: Host, container: Container, parameters: Parameters): Promise<Result> {
  const { name, image, status, pid } = container;
  if (pid === undefined) return { name, image, status };
  const [logs, usage] = await Promise.all([
    host.look(lastLines(parameters, parameters.log_lines)),
    status === 'stopped' ? null : host.look(usageOf(parameters)),
  ]);
  return { name, image, status, pid, usage, logs, log_lines: logs === '' ? [] : logs.split('\n') };
}
