import { expect, test } from 'vitest';
import { dnf } from '../../../src/modules/packages/dnf/dnf.ts';
import { anyPackage } from '../../../src/modules/packages/package.ts';
import { runModule } from '../../support/module.ts';
import { pretendHost } from '../system/pretend-host.ts';

const rocky = (answers = {}) =>
  pretendHost({
    answers: {
      'rpm -qa': 'kubelet (none) 1.30.2 150500.1.1 x86_64\nconntrack-tools 2 1.4.7 2.el9 x86_64\n',
      'whatprovides conntrack': 'conntrack-tools\n',
      'command -v apt-get': '/usr/bin/dnf\n',
      ...answers,
    },
  });

test.each([
  [{ name: 'kubelet,kubelet-1.30.*,kubelet.x86_64,conntrack-tools-2:1.4.7,conntrack' }, {}, []],
  [{ name: ['kubelet', 'socat'] }, {}, ['install socat']],
  [{ name: 'kubelet-1.31.0' }, {}, ['install kubelet-1.31.0']],
  [{ name: 'kubelet-1.29.0' }, {}, []],
  [{ name: 'kubelet-1.29.0', allow_downgrade: true }, {}, ['install kubelet-1.29.0']],
  [{ name: '@tools' }, { assumeno: '' }, []],
  [{ name: '@tools' }, {}, ['install @tools']],
  [{ name: 'kubelet', state: 'latest' }, {}, ['upgrade kubelet']],
  [{ name: 'socat', state: 'latest', update_only: true }, {}, []],
  [{ name: 'kube*,socat,conntrack', state: 'removed' }, {}, ['remove kube*']],
])('%j with %j', async (args, answers, summaries) => {
  const host = rocky(answers);
  expect(await runModule(dnf, args, { host })).toMatchObject({ changed: summaries.length > 0, failed: false });
  expect(await runModule(dnf, args, { host })).toMatchObject({ changed: false, failed: false });
  expect(host.summaries()).toEqual(summaries);
});

test('package picks dnf, and hands on its parameters', async () => {
  const host = rocky();
  await runModule(anyPackage, { name: 'socat', enablerepo: 'epel' }, { host });
  expect(host.actions[0].script).toMatch(/dnf.* -y install .*--enablerepo=epel socat$/);
  expect((await runModule(anyPackage, { name: 'socat', purge: true }, { host })).msg).toContain("no parameter 'purge'");
});
