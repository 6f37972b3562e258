import { expect, test } from 'vitest';
import { pip } from '../../../src/modules/packages/pip/pip.ts';
import { requirementsOf } from '../../../src/modules/packages/pip/requirements.ts';
import { runModule } from '../../support/module.ts';
import { pretendHost } from '../system/pretend-host.ts';

const python = (list = 'PyYAML==6.0\nruamel.yaml==0.18.6\n') => pretendHost({ answers: { '--format=freeze': list } });

test.each([
  [['a>1', '<2', 'b[c', 'd]'], undefined, ['a>1,<2', 'b[c,d]']],
  [['a'], '1.2', ['a==1.2']],
  [['a'], '>=1.2', ['a>=1.2']],
])('%j at %s', (items, version, requirements) => expect(requirementsOf(items, version)).toEqual(requirements));

test.each([
  [{ name: 'pyyaml==6.0.0,Ruamel_Yaml' }, []],
  [{ name: [] }, []],
  [{ name: ['pyyaml', 'kubernetes'], extra_args: '--user' }, ['install kubernetes with pip']],
  [{ name: 'pyyaml', version: '5.4' }, ['install pyyaml==5.4 with pip']],
  [{ name: 'pyyaml,kubernetes', state: 'absent' }, ['remove pyyaml with pip']],
  [{ name: 'a', virtualenv: '/v' }, ['make the virtual environment /v', 'install a with pip'], { code: 66 }],
])('%j', async (args, summaries, list = undefined) => {
  const host = python(list);
  expect(await runModule(pip, args, { host })).toMatchObject({ changed: summaries.length > 0, failed: false });
  expect(await runModule(pip, args, { host })).toMatchObject({ changed: false, failed: false });
  expect(host.summaries()).toEqual(summaries);
});

test.each([
  [{ name: 'pyyaml>5' }, 'Requirement already satisfied', 'install pyyaml>5', false],
  [{ name: 'pyyaml', extra_args: '--upgrade' }, 'Successfully installed', 'install --upgrade pyyaml', true],
  [{ requirements: 'r.txt', extra_args: '-q' }, '', 'install -q -r r.txt', false],
  [{ name: 'git+https://me:word@a.example/b' }, 'Successfully installed', 'install git+https://a.example/b', true],
])('pip judges %j', async (args, stdout, words, changed) => {
  const summaries = [];
  const run = async ({ summary }) => summaries.push(summary) && { code: 0, stdout, stderr: '' };
  expect(await runModule(pip, args, { host: { ...python(), run } })).toMatchObject({ changed, stdout });
  expect(summaries).toEqual([`python3 -m pip ${words}`]);
});

test.each([{}, { name: 'a,b', version: '1' }, { name: 'a', executable: 'pip', virtualenv: '/v' }])(
  'refuses %j',
  async (args) => {
    expect(await runModule(pip, args, { host: python() })).toMatchObject({ failed: true });
  },
);
