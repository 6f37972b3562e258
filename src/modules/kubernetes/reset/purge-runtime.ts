import type { Probe } from '../../../host/probe.ts';
import { findUnit } from '../../../host/systemd.ts';
import { defineModule } from '../../module.ts';
import { WITH_TOOLS } from '../kubectl.ts';
import { turnOff } from '../services-off.ts';
import { act, counted, linesOf } from './lines.ts';
import { starts } from './pods.ts';
import { Remover } from './remover.ts';
import { receiptsOf } from './uninstall.ts';

/** The other namespaces that hold a container or an image. Undefined if containerd does not answer. */
const tenants: Probe<string[] | undefined> = {
  script: `${WITH_TOOLS}
    names=$(ctr namespaces ls --quiet) || exit
    for name in $names; do
      held=$(ctr --namespace "$name" containers ls --quiet && ctr --namespace "$name" images ls --quiet) || exit
      if [ "$name" != k8s.io ] && [ -n "$held" ]; then echo "$name"; fi
    done`,
  slow: true,
  parse: ({ code, stdout }) => (code === 0 ? stdout.split('\n').filter(Boolean) : undefined),
  mayAppear: (names) => names === undefined,
};

export const purgeRuntime = defineModule({
  name: 'purge_runtime',
  collection: 'slipway',
  summary: "Removes the cluster's images. If Slipway installed containerd and nothing else uses it, all its data goes.",
  parameters: () => ({}),

  async run(_, context) {
    const { host, warn } = context;
    const [{ all }, unit] = await Promise.all([receiptsOf(context), findUnit(host, 'containerd')]);
    const isOurs = [...all.keys()].some((id) => id.startsWith('containerd/'));
    const hasData = (await host.list('/var/lib/containerd')).some((path) => !path.endsWith('/lost+found'));
    if (!hasData) return { is_shared: false };
    if (isOurs && unit.exists && !unit.active) await starts(host);

    const others = await host.look(tenants);
    if (isOurs && others?.length === 0) {
      await turnOff(host, ['containerd']);
      await new Remover(host).remove(['/var/lib/containerd', '/run/containerd']);
      return { is_shared: false };
    }
    if (isOurs) {
      const why = others ? `others use it, in the namespace ${others.join(', ')}` : 'it cannot say who else uses it';
      warn(`containerd stays, with runc, the CNI plugins and its config: ${why}.`);
    }
    const list = 'ctr --namespace k8s.io images ls --quiet';
    const images = others ? await linesOf(host, list) : [];
    if (images.length > 0) {
      await act(
        host,
        `remove ${counted(images.length, 'image name')}`,
        `${list} | xargs ctr --namespace k8s.io images rm --sync`,
      );
    }
    return { is_shared: true };
  },
});
