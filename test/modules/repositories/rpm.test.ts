import { expect, test } from 'vitest';
import { rpmKey } from '../../../src/modules/repositories/rpm/rpm-key.ts';
import { yumRepository } from '../../../src/modules/repositories/rpm/yum-repository.ts';
import { runModule } from '../../support/module.ts';
import { FIRST, SECOND } from './keys/samples.ts';
import { downloadingHost } from './support.ts';

test.each([
  [{ key: '/second' }, []],
  [{ key: 'file:///both', fingerprint: FIRST.fingerprint }, [`import the key ${FIRST.fingerprint}`]],
  [{ key: '0xB19B9C499B5E427B', state: 'absent' }, ['remove the key 9B5E427B']],
  [{ key: '/both', state: 'absent' }, ['remove the key 9B5E427B']],
  [{ key: '/second', fingerprint: FIRST.fingerprint }, [], true],
  [{ key: FIRST.fingerprint }, [], true],
])('rpm_key %j', async (args, summaries, failed = false) => {
  const files = { second: SECOND.text, both: FIRST.text + SECOND.text };
  const host = downloadingHost({ files, answers: { 'rpm -qa': 'gpg-pubkey (none) 9b5e427b 65920080 (none)\n' } });
  await runModule(rpmKey, args, { host });
  expect(await runModule(rpmKey, args, { host })).toMatchObject({ changed: false, failed });
  expect(host.summaries()).toEqual(summaries);
});

const PATH = '/etc/yum.repos.d/k.repo';
const OTHER = '# Ours\n[other]\nname=Other\n';
const WRITTEN = '[k]\nbaseurl = http://a\n\thttp://b\nexclude = x y\ngpgcheck = 1\nname = K\n\n';
const BY_HAND = '[k]\nname=K\n# Why\ngpgcheck=1\nbaseurl=http://a\n  http://b\nexclude=x y\n';

test.each([
  ['', 'present', WRITTEN],
  [BY_HAND, 'present', BY_HAND],
  [`${OTHER}[k]\nname=Old\n`, 'present', `${OTHER}\n${WRITTEN}`],
  [OTHER + BY_HAND, 'absent', OTHER],
  [BY_HAND, 'absent', undefined],
])('yum_repository over %j, %s', async (before, state, after) => {
  const host = downloadingHost({ files: { [PATH]: before } });
  const args = {
    name: 'k',
    description: 'K',
    baseurl: ['http://a', 'http://b'],
    gpgcheck: 'yes',
    exclude: 'x,y',
    state,
  };
  expect(await runModule(yumRepository, args, { host })).toMatchObject({ changed: before !== after, repo: 'k', state });
  expect(await host.text(PATH)).toBe(after);
});
