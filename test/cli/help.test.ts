import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/base/paths.ts';
import { quote } from '../../src/base/shell-words.ts';
import { slipway } from '../support/cli.ts';
import { localProject } from '../support/local-project.ts';

const helpOf = async (...words) => (await slipway([...words, '--help'], { cwd: packagePath() })).stdout;

test('the help of every command ends with examples, whose flags it has', async () => {
  const commands = [...(await helpOf()).matchAll(/^ {2}(?!help|slipway)([a-z]+) /gm)].map(([, name]) => name);
  expect(commands).toEqual(expect.arrayContaining(['run', 'plan', 'lab']));
  const helps = new Map(await Promise.all(commands.map(async (name) => [name, await helpOf(name)])));
  for (const help of helps.values()) {
    const examples = help.split('\nExamples:\n')[1].trim().split(/\n +/);
    for (const [, name, ...words] of examples.map((line) => line.split(' '))) {
      const own = name === 'vault' ? await helpOf(name, words[0]) : helps.get(name);
      for (const flag of words.filter((word) => word.startsWith('-')))
        expect(own).toMatch(new RegExp(`^ .*${flag}[, ]`, 'm'));
    }
  }
});

test.each(['run play.yml', 'plan play.yml', 'run missing.yml'])(
  'on a terminal, NO_COLOR takes the colour from %s',
  (args) => {
    const { cwd } = localProject('    - copy: { content: hello, dest: "{{ playbook_dir }}/made" }');
    const command = `stty cols 100 rows 40; ${quote(process.execPath)} ${quote(packagePath('bin/slipway.js'))} ${args}; true`;
    const shown = (env) =>
      execFileSync('script', ['-qc', command, '/dev/null'], {
        cwd,
        env: { PATH: process.env.PATH, HOME: cwd, TERM: 'xterm-256color', ...env },
        encoding: 'utf8',
      });
    const colour = /\p{Cc}\[[\d;]*m/u;
    expect(shown({ NO_COLOR: '1' })).not.toMatch(colour);
    expect(shown({})).toMatch(colour);
  },
);
