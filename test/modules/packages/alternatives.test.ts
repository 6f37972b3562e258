import { expect, test } from 'vitest';
import { alternatives } from '../../../src/modules/packages/alternatives/alternatives.ts';
import { runModule } from '../../support/module.ts';
import { pretendHost } from '../system/pretend-host.ts';

const DISPLAYS = {
  Debian: `fw - auto mode
  link best version is /nft
  link currently points to /nft
  link fw is /sbin/fw
  slave save is /sbin/save
/legacy - priority 10
/nft - priority 20
  slave save: /nft-save
`,
  RedHat: `fw - status is auto.
 link currently points to /nft
/legacy - priority 10
 follower save: (null)
/nft - family nft priority 20
 follower save: /nft-save
Current \`best' version is /nft.
`,
};

const CASES = [
  [{ path: '/nft', priority: 20, subcommands: [{ name: 'save', link: '/sbin/save', path: '/nft-save' }] }, []],
  [{ path: '/legacy', state: 'auto' }, []],
  [{ path: '/legacy' }, ['select /legacy as fw']],
  [{ path: '/new', link: '/sbin/fw', state: 'present' }, ['offer /new as fw']],
  [{ path: '/nft', state: 'absent' }, ['withdraw /nft as fw']],
];

for (const [family, display] of Object.entries(DISPLAYS)) {
  test.each(CASES)(`${family}: %j`, async (args, summaries) => {
    const host = pretendHost({ answers: { '--display': display }, files: { new: '' } });
    const run = () => runModule(alternatives, { name: 'fw', ...args }, { host });
    await run();
    expect(await run()).toMatchObject({ changed: false, failed: false });
    expect(host.summaries()).toEqual(summaries);
  });
}
