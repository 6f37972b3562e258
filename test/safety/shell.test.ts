import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { awkward, holdsFor } from '../support/awkward.ts';
import { httpServer } from '../support/http-server.ts';
import { play } from '../support/play.ts';

const read = (path) => readFileSync(path, 'utf8');
const tree = (dir) => readdirSync(dir, { recursive: true }).sort();

/** Runs tasks in `work`, an empty folder, for each `name` and `text`. `line` is that text on one line. */
function staysText(tasks, check, variables = {}) {
  return holdsFor(fc.tuple(awkward, awkward), 8, async ([name, text]) => {
    const line = text.replaceAll('\n', '/');
    const { dir, failures, events } = await play(
      `- hosts: all
  environment: { no_proxy: "*" }
  vars: { work: "{{ dir }}/work", path: "{{ work }}/{{ name }}", content_receipts_dir: "{{ dir }}/receipts" }
  tasks:
    - file: { path: "{{ work }}", state: directory }${tasks}`,
      { extraVars: [JSON.stringify({ name, text, line, ...variables })], files: { 'text.j2': '{{ text }}.' } },
    );
    expect(failures).toEqual([]);
    const results = events.filter(({ type }) => type === 'task-end').map(({ result }) => result);
    check({ name, text, line, dir, work: `${dir}/work`, path: `${dir}/work/${name}`, results: results.slice(1) });
    expect([...tree(dir), ...readdirSync('.')].filter((each) => /(^|\/)ran$/.test(each))).toEqual([]);
  });
}

test('file, copy and template', () =>
  staysText(
    `
    - file: { path: "{{ path }}/{{ name }}", state: directory, mode: "0750" }
    - copy: { dest: "{{ path }}/{{ name }}/a", content: "{{ text }}", validate: "test -f %s" }
    - template: { src: text.j2, dest: "{{ path }}.t" }
    - copy: { src: "{{ path }}/", dest: "{{ path }}.c", remote_src: true }
    - file: { path: "{{ path }}.l", src: "{{ name }}", state: link }
    - file: { path: "{{ path }}/{{ name }}", state: absent }`,
    ({ name, text, work, path }) => {
      expect([read(`${path}.c/${name}/a`), read(`${path}.t`), readlinkSync(`${path}.l`)]).toEqual([
        text,
        `${text}.`,
        name,
      ]);
      expect([readdirSync(work).length, readdirSync(path)]).toEqual([4, []]);
    },
  ));

test('lineinfile, blockinfile and replace', () =>
  staysText(
    `
    - lineinfile: { path: "{{ path }}", line: "<{{ line }}>", create: true }
    - blockinfile: { path: "{{ path }}", block: "({{ text }})", marker: "{mark}" }
    - replace: { path: "{{ path }}", regexp: "{{ ('<' ~ line ~ '>') | regex_escape }}\\\\n(?=BEGIN)", replace: '\\g<0>\\g<0>', backup: true }`,
    ({ text, line, path, results }) => {
      const block = `BEGIN\n(${text})\nEND\n`;
      expect([read(results[2].backup_file), read(path)]).toEqual([
        `<${line}>\n${block}`,
        `<${line}>\n<${line}>\n${block}`,
      ]);
    },
  ));

test('stat, slurp, find, tempfile and fetch', () =>
  staysText(
    `
    - copy: { dest: "{{ path }}", content: "{{ text }}" }
    - stat: { path: "{{ path }}" }
    - slurp: { src: "{{ path }}" }
    - find: { paths: ["{{ work }}"] }
    - tempfile: { path: "{{ work }}", prefix: "{{ name }}", suffix: "{{ name }}" }
    - fetch: { src: "{{ path }}", dest: "{{ dir }}/fetched" }`,
    ({ name, text, dir, path, results: [, { stat }, { content }, { files }, made] }) => {
      expect([stat.size, content]).toEqual([Buffer.byteLength(text), Buffer.from(text).toString('base64')]);
      expect(files).toMatchObject([{ path }]);
      expect([made.path.startsWith(path), made.path.endsWith(name), read(made.path)]).toEqual([true, true, '']);
      expect(read(`${dir}/fetched/a${path}`)).toBe(text);
    },
  ));

test('archive and unarchive', () =>
  staysText(
    `
    - file: { path: "{{ work }}/from", state: directory }
    - copy: { dest: "{{ work }}/from/{{ name }}", content: "{{ text }}" }
    - archive: { path: ["{{ work }}/from/"], dest: "{{ path }}.tgz" }
    - file: { path: "{{ path }}", state: directory }
    - unarchive: { src: "{{ path }}.tgz", dest: "{{ path }}", remote_src: true, mode: "0700" }
    - unarchive: { src: "{{ path }}.tgz", dest: "{{ path }}", remote_src: true, mode: "0700" }`,
    ({ name, text, path, results }) => {
      expect([tree(path), read(`${path}/${name}`), results.at(-1).changed]).toEqual([[name], text, false]);
    },
  ));

test('command, shell and environment', () =>
  staysText(
    `
    - file: { path: "{{ path }}", state: directory }
    - command: { argv: [printf, "%s.", "{{ text }}"], expand_argument_vars: false }
    - command: { cmd: "printf %s. {{ text | quote }}", expand_argument_vars: false }
    - shell: { cmd: "printf %s. {{ text | quote }}" }
    - { shell: 'printf %s. "$TEXT"', environment: { TEXT: "{{ text }}" } }
    - command: { cmd: cat, stdin: "{{ text }}." }
    - command: { cmd: touch made, chdir: "{{ path }}", creates: made }`,
    ({ text, path, results }) => {
      expect(results.slice(1, -1).map(({ stdout }) => stdout)).toEqual(Array(5).fill(`${text}.`));
      expect(tree(path)).toEqual(['made']);
    },
  ));

test('content, with its receipt, and get_url', async () => {
  const { url } = await httpServer({ '/a': 'served' });
  await staysText(
    `
    - content: &content
        manifest:
          - { name: text.j2, path: "{{ path }}/{{ name }}", tag: j2t }
          - { url: "{{ url }}/a", path: "{{ path }}.a", tag: install }
    - content: *content
    - get_url: { url: "{{ url }}/a?{{ name | urlencode }}", dest: "{{ path }}.b" }`,
    ({ name, text, path, results }) => {
      expect([`/${name}`, '.a', '.b'].map((end) => read(path + end))).toEqual([`${text}.`, 'served', 'served']);
      expect(results.map(({ changed }) => changed)).toEqual([true, false, true]);
    },
    { url },
  );
});
