import { sh } from '../../base/shell-words.ts';
import type { Host } from '../../host/host.ts';
import { assume, type Probe } from '../../host/probe.ts';
import { defineModule } from '../module.ts';
import { sbin } from '../sbin.ts';
import { list, path } from '../types.ts';

const SHARED_TYPE = 'container_file_t';

export const containerLabels = defineModule({
  name: 'container_labels',
  collection: 'slipway',
  summary: 'Gives files the SELinux labels that containers need, and restarts containerd if its own were wrong.',
  parameters: () => ({
    runtime: list(path()).describe("The runtime's programs and folders, which get the policy's labels if they exist."),
    shared: list(path()).default([]).describe('Folders that confined containers must be able to use.'),
  }),

  async run({ runtime, shared }, { host }) {
    const restore = (...flags: string[]) => sbin('restorecon', '-R', '-i', ...flags, '--', ...runtime);
    await mend(host, {
      faults: restore('-n', '-v'),
      summary: "restore the SELinux labels of containerd's files, and restart it",
      script: `${restore()} && systemctl try-restart containerd`,
    });
    for (const folder of shared) {
      await mend(host, {
        faults: sh`find ${folder} ! -context ${`*:${SHARED_TYPE}:*`} -print -quit`,
        summary: `label ${folder} as ${SHARED_TYPE}`,
        script: sh`chcon -R -t ${SHARED_TYPE} -- ${folder}`,
      });
    }
    return {};
  },
});

/** @param faults A script that prints what is wrongly labelled. */
async function mend(host: Host, { faults, ...action }: { faults: string; summary: string; script: string }) {
  const isRight: Probe<boolean> = {
    script: faults,
    parse: ({ code, stdout }) => code === 0 && stdout === '',
    onBare: () => false,
  };
  if (await host.look(isRight)) return;
  await host.perform({ kind: 'system', ...action, leaves: [assume(isRight, () => true)] });
}
