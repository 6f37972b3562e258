import { expect, test } from 'vitest';
import { totalsOf } from '../../../src/engine/plan/totals.ts';
import { palette } from '../../../src/report/palette.ts';
import { planMarkdown } from '../../../src/report/plan/plan-markdown.ts';
import { planText } from '../../../src/report/plan/plan-text.ts';

const nodes = (size) => Array.from({ length: size }, (_, index) => `node${index + 1}`);
const file = (path, hosts, fields = {}) => ({ kind: 'file', action: 'create', type: 'file', path, hosts, ...fields });
const text = (plan, verbosity = 0) => planText(plan, { paint: palette(false), verbosity });

function planOf(hosts, changes, name = 'Task') {
  const tasks = [{ play: 'Play', name, module: 'copy', file: 'a.yml', changed: hosts, unknown: [], changes }];
  return { status: 'changes', hosts, tasks, failures: [], warnings: [], totals: totalsOf(tasks) };
}

function network(size) {
  const hosts = nodes(size);
  return planOf(hosts, [
    ...hosts.map((host) => file('/etc/bridge', [host], { content: 'text', diff: `@@ -0,0 +1,1 @@\n+${host}\n` })),
    ...hosts.map((host) => file(`/etc/${host}.pem`, [host])),
    ...hosts.map((peer) => ({
      kind: 'command',
      summary: `route ${peer}`,
      hosts: hosts.filter((host) => host !== peer),
    })),
  ]);
}

test('a plan for 100 nodes is as short as one for 3, unless it is verbose', () => {
  expect(text(network(100)).split('\n').slice(1, -3)).toEqual([
    '  Task  node[1:100]',
    '    + /etc/bridge  as on node1, 99 other hosts differ',
    '        +node1',
    '    + /etc/node1.pem  as on node1, 99 other hosts differ',
    '    $ route node2  as on node1, 99 other hosts differ',
    '    … 98 more like it, with other numbers',
  ]);
  expect(text(network(3)).split('\n')).toHaveLength(text(network(100)).split('\n').length);
  expect(text(network(100), 1)).toContain('+ /etc/bridge  on node77\n        +node77');
});

test('different files on different hosts are each named', () => {
  const shown = text(planOf(nodes(2), [file('/etc/a', ['node1']), file('/etc/b', ['node2'])]));
  expect(shown).toContain('+ /etc/a  on node1\n    + /etc/b  on node2');
});

test('long new files and archives are cut, and their neighbours are not', () => {
  const members = nodes(20).map((name) => file(`/opt/tool/${name}/data`, ['a']));
  const long = file('/etc/long', ['a'], { content: 'text', diff: `@@ -0,0 +1,30 @@\n${'+x\n'.repeat(30)}` });
  expect(text(planOf(['a'], [long, ...members, file('/usr/bin/tool', ['a'])]))).toMatch(
    /… 26 more lines\n.*… 17 more to create in \/opt\/tool\n {4}\+ \/usr\/bin\/tool/s,
  );
});

test('text from hosts and playbooks stays text', () => {
  const change = file('/a`b\x1b]0;', ['a'], { content: 'text', diff: '@@ -0,0 +1,2 @@\n+```\n+\x1b[2J\n' });
  const plan = planOf(['a'], [change], '<b>x</b> | *y*\x07');
  for (const control of ['\x1b', '\x07']) expect(text(plan) + planMarkdown(plan, 0)).not.toContain(control);
  const markdown = planMarkdown(plan, 0);
  expect(markdown).toContain(String.raw`**\<b\>x\</b\> \| \*y\*`);
  expect(markdown).toContain('- `` + /a`b');
  expect(markdown).toContain('<details><summary>Diff</summary>\n\n  ````diff\n  +```\n');
});
