import { expect, test } from 'vitest';
import { anyPackage } from '../../../src/modules/packages/package.ts';
import { runModule } from '../../support/module.ts';
import { pretendHost } from '../system/pretend-host.ts';

const answers = {
  'command -v apt-get': '/usr/bin/pacman\n',
  '--query --upgrades': 'curl 8-1 -> 9-1\nbash 5-1 -> 6-1 [ignored]\n',
  '--query': 'curl 8-1\nbash 5-1\n',
  '-- tools': 'curl 9-1\nsocat 1-1\n',
};

test.each([
  [{ name: 'curl' }, []],
  [{ name: 'curl,bash', state: 'latest' }, ['install curl']],
  [{ name: 'tools' }, ['install socat']],
  [{ name: '/a/my-own-1.0-2-any.pkg.tar.zst' }, ['install my-own']],
  [{ name: 'tools,other', state: 'absent' }, ['remove curl']],
  [{ upgrade: true }, ['upgrade all packages']],
])('%j', async (args, summaries) => {
  const host = pretendHost({ answers });
  expect(await runModule(anyPackage, args, { host })).toMatchObject({ changed: summaries.length > 0, failed: false });
  expect(await runModule(anyPackage, args, { host })).toMatchObject({ changed: false, failed: false });
  expect(host.summaries()).toEqual(summaries);
});
