import { expect, test } from 'vitest';
import { findUnit } from '../../../src/host/systemd.ts';
import { service } from '../../../src/modules/services/service.ts';
import { serviceFacts } from '../../../src/modules/services/service-facts.ts';
import { systemd } from '../../../src/modules/services/systemd.ts';
import { runModule } from '../../support/module.ts';
import { pretendHost } from '../system/pretend-host.ts';

function unit(states) {
  const [load, active, file = ''] = states.split(' ');
  return { 'systemctl show': `LoadState=${load}\nActiveState=${active}\nUnitFileState=${file}\n` };
}

test.each([
  ['loaded active enabled', { state: 'started', enabled: true }, []],
  ['loaded inactive disabled', { state: 'started', enabled: true }, ['enable web', 'start web']],
  ['loaded activating enabled', { state: 'started' }, []],
  ['loaded failed static', { state: 'started', enabled: true }, ['start web']],
  ['loaded active enabled-runtime', { enabled: true }, ['enable web']],
  [
    'loaded active enabled',
    { state: 'stopped', enabled: false, masked: true },
    ['disable web', 'mask web', 'stop web'],
  ],
  ['masked inactive masked', { state: 'started', masked: false }, ['unmask web', 'start web']],
  ['not-found inactive', { masked: true }, ['mask web']],
])('%s, asked for %j', async (states, args, summaries) => {
  const host = pretendHost({ answers: unit(states) });
  const run = () => runModule(systemd, { name: 'web', ...args }, { host });
  expect(await run()).toMatchObject({ changed: summaries.length > 0, failed: false });
  expect(await run()).toMatchObject({ changed: false, failed: false });
  expect(host.summaries()).toEqual(summaries);
});

test.each([
  ['active', 'restarted', 'restart web'],
  ['active', 'reloaded', 'reload web'],
  ['inactive', 'reloaded', 'start web'],
])('service: %s, %s', async (active, state, summary) => {
  const host = pretendHost({ answers: unit(`loaded ${active}`) });
  expect(await runModule(service, { name: 'web', state }, { host })).toMatchObject({ changed: true, state: 'started' });
  expect(host.summaries()).toEqual([summary]);
});

test('a reload of systemd is not a change', async () => {
  const host = pretendHost();
  expect(await runModule(systemd, { 'daemon-reload': true }, { host })).toMatchObject({ changed: false });
  expect(host.summaries()).toEqual(['reload systemd']);
});

test.each(['started', 'stopped'])('a missing unit cannot be %s', async (state) => {
  const host = pretendHost({ answers: unit('not-found inactive'), failures: [['start', 'Unit not found.']] });
  expect((await runModule(service, { name: 'web', state }, { host })).msg).toBe(
    'Could not find the requested service web: host',
  );
});

test.each([
  ['web', true],
  ['job@one.timer', true],
  ['other', false],
])('whether %s exists by its file alone', async (name, exists) => {
  const files = { 'usr/local/lib/systemd/system/web.service': '', 'etc/systemd/system/job@.timer': '' };
  expect(await findUnit(pretendHost({ files, answers: unit('not-found inactive') }), name)).toMatchObject({ exists });
});

test('a failed start shows the journal', async () => {
  const host = pretendHost({
    answers: { ...unit('loaded inactive'), journalctl: 'bad config\n' },
    failures: [['start', 'Job failed.']],
  });
  expect((await runModule(service, { name: 'web', state: 'started' }, { host })).msg).toMatch(
    /Job failed.*bad config/s,
  );
});

test('service_facts', async () => {
  const listed =
    'ssh.service loaded active running SSH\nx.service not-found inactive dead x\n==\nssh.service enabled enabled\ny.service disabled -\n';
  const { ansible_facts } = await runModule(
    serviceFacts,
    {},
    { host: pretendHost({ answers: { 'list-units': listed } }) },
  );
  expect(Object.values(ansible_facts.services).map(({ name, state, status }) => `${name} ${state} ${status}`)).toEqual([
    'ssh.service running enabled',
    'y.service inactive disabled',
    'x.service stopped not-found',
  ]);
});

test('service takes what only other service managers use', async () => {
  const host = pretendHost({ answers: unit('loaded active enabled') });
  const args = { name: 'web', state: 'restarted', sleep: 5, pattern: 'webd', args: '-v' };
  expect(await runModule(service, args, { host })).toMatchObject({ changed: true, failed: false });
});
