import { template } from '../../../src/modules/files/copy/template.ts';
import { fails, table } from './table.ts';
import { mode, utf8 } from './tree.ts';

const BLOCK = { t: '  {% if true %}\nx\n  {% endif %}\n' };

// biome-ignore format: one case for each line
table(template, [
  ['renders', { 'templates/t': 'port {{ port }}\n' }, {}, { a: 'port 80\n' }, { dest: '@/a', size: 8, mode: '0644' }],
  ['knows of itself', { t: '{{ ansible_managed }} {{ template_path[-2:] }} {{ template_destpath[-2:] }}' }, {}, { a: 'Ansible managed /t /a' }],
  ['includes a neighbour', { 'd/t': '{% include "u" %}', 'd/u': '{{ port }}!' }, { src: 'd/t' }, { a: '80!' }],
  ['trims blocks', BLOCK, {}, { a: '  x\n  \n' }],
  ['strips indents', BLOCK, { lstrip_blocks: true }, { a: 'x\n' }],
  ['keeps newlines', BLOCK, { trim_blocks: false }, { a: '  \nx\n  \n' }],
  ['ends lines as asked', { t: 'a\nb\n' }, { newline_sequence: '\\r\\n' }, { a: 'a\r\nb\r\n' }],
  ['takes other delimiters', { t: '{{ [[ port ]] }}' }, { variable_start_string: '[[', variable_end_string: ']]' }, { a: '{{ 80 }}' }],
  ['refuses a directory', { 't/': '' }, {}, {}, fails('it is a folder')],
  ['writes Latin-1', { t: utf8('é') }, { output_encoding: 'latin-1' }, { a: '\xe9' }],
  ['preserves a mode', { t: mode(0o755, 'x') }, { mode: 'preserve' }, { a: mode(0o755, 'x') }],
  ['writes into a directory', { t: 'x', 'a/b': '' }, {}, { 'a/t': 'x' }],
  ['writes nothing if a variable is missing', { t: '{{ nothing }}' }, {}, {}, fails('nothing')],
], { common: { src: 't', dest: '@/a' }, variables: { port: 80 } });
