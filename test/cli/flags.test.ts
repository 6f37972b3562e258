import { expect, test } from 'vitest';
import { slipway } from '../support/cli.ts';
import { play } from '../support/play.ts';
import { scratch } from '../support/scratch.ts';

const FILES = {
  hosts: '[web]\na port=80\nb\n',
  some: 'b\n',
  'vars.yml': 'word: filed',
  'roles/r/tasks/main.yml': '- { name: R, ping: }',
  'p.yml': `
- hosts: all
  name: First
  tags: [p, o]
  roles: [r]
  tasks:
    - { name: One, debug: , tags: [b, a] }
    - block: [ping: ]
      rescue: [{ name: Left out, ping: }]`,
};

const LISTING = `
playbook: p.yml

  play #1 (all): First\tTAGS: [o,p]
    pattern: ['all']
    hosts (1):
      b
    tasks:
      r : R\tTAGS: [o, p]
      One\tTAGS: [a, b, o, p]
      ping\tTAGS: [o, p]
      TASK TAGS: [a, b, o, p]
`;

test.each([
  ['run p.yml -i a,b, -l @some --list-hosts --list-tasks --list-tags', 0, LISTING, ''],
  ['run p.yml --inventory-file hosts --syntax-check --flush-cache', 0, '\nplaybook: p.yml\n', ''],
  ['run p.yml --list-hosts', 0, expect.stringContaining('hosts (0):'), 'provided hosts list is empty'],
  ['run p.yml --step', 4, '', '--step is not supported'],
  ['run p.yml -i a, --become-password-file nowhere', 4, '', 'nowhere: there is no such file'],
  ['exec a -i hosts -c local -e @vars.yml -a echo\u00a0{{word}}', 0, 'a | CHANGED | rc=0 >>\nfiled\n', ''],
  ['exec a -i hosts -c local -a echo\u00a0hi -o', 0, 'a | CHANGED | rc=0 | (stdout) hi\n', ''],
  ['exec a -i hosts -c local -a false', 2, expect.stringMatching(/^a \| FAILED \| rc=1 >>\n/), ''],
  ['exec a -i hosts -c local -a false --check', 0, 'a | SKIPPED\n', ''],
  ['exec a -i hosts -c local -m ping', 0, 'a | SUCCESS => {\n    "changed": false,\n    "ping": "pong"\n}\n', ''],
  ['exec web -i hosts --list-hosts', 0, '  hosts (2):\n    a\n    b\n', ''],
  ['exec none -i hosts -m ping', 0, '', 'No hosts matched, nothing to do'],
  ['exec a -i hosts -m pnig', 4, '', "Did you mean 'ping'?"],
  ['inventory -i hosts --graph web', 0, '@web:\n  |--a\n  |--b\n', ''],
  [
    'inventory -i hosts --list -y -l a',
    0,
    expect.stringContaining('      hosts:\n        a:\n          port: 80\n'),
    '',
  ],
])('slipway %s', { timeout: 30_000 }, async (line, code, stdout, stderr) => {
  const args = line.split(' ').map((word) => word.replace('\u00a0', ' '));
  expect(await slipway(args, { cwd: scratch(FILES) })).toEqual({
    code,
    stdout,
    stderr: expect.stringContaining(stderr),
  });
});

test('the help of each command ends with examples', { timeout: 30_000 }, async () => {
  const cwd = scratch();
  const { stdout } = await slipway(['--help'], { cwd });
  const commands = stdout.split('Commands:')[1].match(/(?<=^ {2})(?!help|slipway)\w+/gm);
  expect(commands).toContain('exec');
  for (const help of await Promise.all(commands.map((name) => slipway([name, '--help'], { cwd }))))
    expect(help.stdout).toMatch(/\nExamples:\n( {2}slipway .*\n)+$/);
});

test('hash_behaviour merges dicts across defaults, inventory, play and -e', async () => {
  const { said } = await play('[{ hosts: all, vars: { d: { play: 1, n: { b: 2 } } }, roles: [r] }]', {
    settings: { hashBehaviour: 'merge' },
    extraVars: ['{"d": {"play": 2}}'],
    files: {
      'roles/r/defaults/main.yml': 'd: { role: 1, n: { a: 1 } }',
      'roles/r/tasks/main.yml': '- debug: msg={{ d }}',
      'group_vars/all': 'd: { group: "{{ d.role }}" }',
    },
  });
  expect(said).toEqual(['a: {"role":1,"n":{"a":1,"b":2},"group":1,"play":2}']);
});
