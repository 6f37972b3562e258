import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/base/limits.ts';
import { packagePath } from '../../src/base/paths.ts';
import { slipway } from '../support/cli.ts';
import { localProject } from '../support/local-project.ts';

const env = { NODE_OPTIONS: '--max-old-space-size=256' };
const lines = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join('\n');
const showing = (expression: string) => `  - debug: { msg: "{{ ${expression} }}" }`;
const run = (cwd: string, ...args: string[]) => slipway(['run', 'play.yml', ...args], { cwd, env });

function expectRefusal({ code, stdout, stderr }, limit: string, place: string) {
  const output = stdout + stderr;
  expect(output).toContain(`(the limit '${limit}')`);
  expect(output).toMatch(new RegExp(`at +\\S*${place}\\n`));
  expect(output).toContain(LIMITS[limit].mend);
  expect(output).not.toMatch(/\.js:\d|RangeError|heap/);
  expect([2, 4]).toContain(code);
}

test('the manual states every limit', () => {
  const rows = readFileSync(packagePath('docs/limits.md'), 'utf8').matchAll(/^\| `(\S+)` \| ([\d,]+) \|/gm);
  const stated = Array.from(rows, ([, name, figure]) => [name, Number(figure.replaceAll(',', ''))]);
  expect(stated).toEqual(Object.entries(LIMITS).map(([name, { most }]) => [name, most]));
});

test.each([
  ['text-file', ['-e', '@big']],
  ['text-file', ['-i', 'big']],
  ['whole-file', ['--become-password-file', 'big']],
])('%s: %j', async (limit, args) => {
  const { cwd } = localProject(showing('1'), { big: '' });
  truncateSync(join(cwd, 'big'), LIMITS[limit].most + 1);
  expectRefusal(await run(cwd, ...args), limit, 'big');
});

test('text-file: a file without end', async () => {
  expectRefusal(await run(localProject(showing('1')).cwd, '-e', '@/dev/zero'), 'text-file', '/dev/zero');
});

const tenOf = (item: string) => Array(10).fill(item).join(', ');

test.each([
  ['nesting', 'brackets', `a: 1\nv: ${'['.repeat(2_000_000)}`, 2],
  ['nesting', 'indentation', lines(300, (n) => `${' '.repeat(n)}v:`), 201],
  ['nesting', 'aliases', `a0: &a0 1\n${lines(300, (n) => `a${n + 1}: &a${n + 1} [*a${n}]`)}`, 201],
  ['aliases', 'of aliases', `a0: &a0 1\n${lines(12, (n) => `a${n + 1}: &a${n + 1} [${tenOf(`*a${n}`)}]`)}`, 7],
  ['aliases', 'of long text', `a: &a ${'x'.repeat(100_000)}\nv: [${'*a, '.repeat(5000)}]`, 2],
  ['recursion', 'a chain', `v: "{{ a0 }}"\n${lines(3000, (n) => `a${n}: "{{ a${n + 1} }}"`)}`, 99],
  ['size', 'text', `v: "{{ a40 }}"\na0: x\n${lines(40, (n) => `a${n + 1}: "{{ a${n} }}{{ a${n} }}"`)}`, 29],
  ['size', 'lists', `v: "{{ a12 }}"\na0: 1\n${lines(12, (n) => `a${n + 1}: [${tenOf(`"{{ a${n} }}"`)}]`)}`, '\\d+'],
  [
    'size',
    'dicts',
    `v: "{{ a40 | to_json }}"\na0: 1\n${lines(40, (n) => `a${n + 1}: { l: "{{ a${n} }}", r: "{{ a${n} }}" }`)}`,
    1,
  ],
])('%s in variables: %s', async (limit, _, variables, line) => {
  const { cwd } = localProject(showing('v'), { 'group_vars/all.yml': variables });
  expectRefusal(await run(cwd), limit, `all.yml:${line}`);
});

test.each([
  ['one range', '[a]\nn[1:999999999999]', 2],
  ['ranges that multiply', '[a]\nn[1:999][1:999][1:999]', 2],
  ['many ranges', lines(500, (n) => `r${n}n[1:90000]`), 2],
])('hosts: %s', async (_, hosts, line) => {
  expectRefusal(await run(localProject(showing('1'), { hosts }).cwd), 'hosts', `hosts:${line}`);
});

test('host-name', async () => {
  expectRefusal(await run(localProject(showing('1'), { hosts: 'n'.repeat(1001) }).cwd), 'host-name', 'hosts:1');
});

const chain = (count: number, file: (n: number) => [string, string]) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => file(n)));

test.each([
  [
    'includes',
    'a file that imports itself twice',
    'import_tasks: a.yml',
    { 'a.yml': '- import_tasks: a.yml\n- import_tasks: a.yml' },
    'a.yml:1',
  ],
  ['includes', 'a file that includes itself', 'include_tasks: a.yml', { 'a.yml': '- include_tasks: a.yml' }, 'a.yml:1'],
  [
    'includes',
    'a role that imports itself',
    'import_role: name=r',
    { 'roles/r/tasks/main.yml': '- import_role: name=r' },
    'main.yml:1',
  ],
  [
    'includes',
    'a role that includes itself',
    'include_role: name=r',
    { 'roles/r/tasks/main.yml': '- include_role: name=r' },
    'main.yml:1',
  ],
  [
    'includes',
    'a chain of dependencies',
    'import_role: name=r0',
    chain(210, (n) => [`roles/r${n}/meta/main.yml`, `dependencies: [r${n + 1}]`]),
    'main.yml:1',
  ],
  [
    'tasks',
    'imports that multiply',
    'import_tasks: 0.yml',
    chain(9, (n) => [`${n}.yml`, lines(50, () => (n < 8 ? `- import_tasks: ${n + 1}.yml` : '- meta: noop'))]),
    '\\d.yml:\\d+',
  ],
])('%s: %s', async (limit, _, task, files, place) => {
  expectRefusal(await run(localProject(`  - ${task}`, files).cwd), limit, place);
});

test('roles that each depend twice on the other are refused at once', async () => {
  const names = [...'abcde'];
  const files = chain(5, (n) => [`roles/${names[n]}/meta/main.yml`, `dependencies: [${tenOf(names[(n + 1) % 5])}]`]);
  const { stderr } = await run(localProject('  - import_role: name=a', files).cwd);
  expect(stderr).toContain('These roles depend on each other: a, b, c, d, e');
});

const growing = (first: string, next: string) =>
  `{% set n = namespace(v=${first}) %}{% for _ in range(5000) %}{% set n.v = ${next} %}{% endfor %}{{ n.v }}`;

const TEMPLATES = {
  'template-syntax': [
    `{{ ${'('.repeat(50_000)} }}`,
    `{{ 1${' + 1'.repeat(50_000)} }}`,
    `{{ 1${' | int'.repeat(500)} }}`,
    '{% if 1 %}'.repeat(50_000),
  ],
  recursion: [
    '{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}',
    "{% include 'SELF' %}",
    "{{ lookup('template', 'SELF') }}",
    '{% for _ in [1] recursive %}{{ loop([1]) }}{% endfor %}',
  ],
  steps: [
    '{% for a in range(9999) %}{% for b in range(9999) %}x {{ a }} y {{ b }}{% endfor %}{% endfor %}',
    '{% macro m(n) %}{% if n %}{{ m(n - 1) }}{{ m(n - 1) }}{% endif %}{% endmacro %}{{ m(60) }}',
    '{% set r = range(10 ** 6) %}{% for a in r %}{% for b in r %}{% endfor %}{% endfor %}',
    '{% for a in range(10 ** 6) %}{% for b in range(10 ** 6) if false %}{% endfor %}{% endfor %}',
  ],
  items: [
    '{{ range(10 ** 12) }}',
    '{{ [1] * 10 ** 9 }}',
    '{{ range(9999) | product(range(9999)) }}',
    '{{ range(10 ** 6) | permutations }}',
    '{{ range(99) | combinations(50) }}',
    '{{ [1] | batch(10 ** 9, 0) }}',
    '{{ [1] | slice(10 ** 9) }}',
    "{{ 'a' | comment(prefix_count=10 ** 9) }}",
    "{{ query('sequence', 'end=999999999') }}",
    '{% set d = {} %}{% for a in range(1100) %}{% for b in range(999) %}{% set _ = d.update({a * 999 + b: 1}) %}{% endfor %}{% endfor %}',
    growing('[1]', 'n.v + n.v'),
  ],
  size: [
    "{{ 'a' * 10 ** 10 }}",
    "{{ 'a' | center(10 ** 10) }}",
    "{{ 'a'.zfill(10 ** 10) }}",
    "{{ '%9999999999d' % 1 }}",
    "{{ '{:>9999999999}'.format(1) }}",
    "{{ ('\\t' * 9999).expandtabs(10 ** 7) }}",
    "{{ ('a\\n' * 9999) | indent(10 ** 7) }}",
    "{{ ('a ' * 9999) | wordwrap(1, wrapstring='b' * 10 ** 6) }}",
    "{{ range(9999) | join('a' * 10 ** 6) }}",
    "{{ ('a' * 9999) | replace('a', 'b' * 10 ** 6) }}",
    "{{ ('a' * 9999) | regex_replace('a', 'b' * 10 ** 6) }}",
    "{{ ('a' * 6 * 10 ** 7) | list }}",
    "{{ ('\\n' * 6 * 10 ** 7).splitlines() }}",
    '{{ range(9999) | to_json(indent=10 ** 7) }}',
    "{{ range(9999) | map('center', 10 ** 7) | map('upper') }}",
    '{{ [range(10 ** 5)] * 10 ** 5 }}',
    '{% set l = [] %}{% for _ in range(9999) %}{{ l.append(range(10 ** 5)) }}{% endfor %}',
    "{% for _ in range(10 ** 6) %}{{ 'a' * 9999 }}{% endfor %}",
    growing("'a'", 'n.v ~ n.v'),
    growing("'a' * 10 ** 7", 'n.v | b64encode'),
    growing('1', '[n.v, n.v]'),
    growing('1', 'dict(a=n.v, b=n.v)'),
  ],
  nesting: [growing('1', '[n.v]'), '{% set l = [] %}{{ l.append(l) }}{{ l }}'],
  number: ['{{ 9 ** (9 ** 9) }}', growing('3', 'n.v * n.v')],
};

// One run for each limit: a refusal must also leave the next template its whole allowance.
test.each(Object.entries(TEMPLATES))('%s in templates', async (limit, templates) => {
  const files = chain(templates.length, (n) => [`${n}.j2`, `first\n${templates[n].replace('SELF', `${n}.j2`)}`]);
  const tasks = lines(
    templates.length,
    (n) => `  - { template: { src: ${n}.j2, dest: /proc/none }, ignore_errors: true }`,
  );
  const { stdout, stderr } = await run(localProject(`${tasks}\n${showing('6 * 7')}\n  - fail:`, files).cwd);
  const reports = stdout.split(/^TASK/m).slice(1);
  for (const n of templates.keys())
    expectRefusal({ code: 2, stdout: reports[n] ?? '', stderr: reports[n] ? '' : stderr }, limit, `${n}.j2:2`);
  expect(reports.at(-2)).toContain('42');
});

test('delimiter', async () => {
  const files = { 'a.j2': `#jinja2: variable_start_string: '${'<'.repeat(101)}'\n` };
  expectRefusal(await run(localProject(showing("lookup('template', 'a.j2')"), files).cwd), 'delimiter', 'a.j2:1');
});

test('large but real work is within the limits', async () => {
  const files = {
    hosts: 'n1 ansible_connection=local\n[big]\nw[1:5000]',
    'peers.j2':
      "{% set n = namespace(l=[]) %}{% for h in groups.big %}{% set n.l = n.l + [h ~ ':2379'] %}{% endfor %}{{ n.l | unique | length }}",
  };
  const sums = [
    "lookup('template', 'peers.j2')",
    "('a' * 10 ** 7) | length",
    'range(10 ** 5) | unique | length',
    '(2 ** 128) | string',
  ];
  const { code, stdout } = await run(localProject(showing(`[${sums}] | join(' ')`), files).cwd, '-l', 'n1');
  expect(stdout).toContain('5000 10000000 100000 340282366920938463463374607431768211456');
  expect(code).toBe(0);
});
