import { expect, test } from 'vitest';
import { settingsOfInfo } from '../../../src/modules/kubernetes/containerd-settings.ts';
import { checkContainerd } from '../../../src/modules/kubernetes/preflight/check-containerd.ts';

const info = (crun, rest = {}) =>
  JSON.stringify({ config: { containerd: { defaultRuntimeName: 'crun', runtimes: { crun } }, ...rest } });

test.each([
  [
    info({ options: { SystemdCgroup: true } }, { sandboxImage: 'p:1' }),
    { runtime: 'crun', usesSystemd: true, pause: 'p:1' },
  ],
  [info({ options: { SystemdCgroup: false } }), { runtime: 'crun', usesSystemd: false }],
  [info({ options: null }), { runtime: 'crun', usesSystemd: false }],
  [info({}), undefined],
  ['{"status": {}}', undefined],
  ['', undefined],
])('crictl info gives %s', (text, expected) => {
  expect(settingsOfInfo(text)).toEqual(expected);
});

test.each([
  ['1.7.34', 2, '2.3.4', 'containerd'],
  ['2.3.4', 3, '1.7.34', 'cgroups'],
  ['2.3.4', 2, '2.3.4', undefined],
  ['2.3.4', 2, '1.7.34', undefined],
  ['1.6.20', 2, '1.7.34', undefined],
  ['', 2, '2.3.4', undefined],
])(
  'from containerd %j with config %i to %s, the phase to run first is %s',
  async (installed, config, wanted, first) => {
    const host = {
      read: async () => Buffer.from(`version = ${config}\n`),
      look: async ({ parse }) =>
        parse({ stdout: installed && `containerd github.com/containerd/containerd/v2 v${installed} abc` }),
    };
    const problems = await checkContainerd([{ host: 'a' }], wanted, { reach: async () => host });
    expect(problems.map(({ mend }) => /slipway run (\w+)/.exec(mend)[1])).toEqual(first ? [first] : []);
  },
);
