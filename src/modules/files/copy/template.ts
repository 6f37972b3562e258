import { statSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname } from 'node:path';
import { findLocalFile } from '../../../content/local-file.ts';
import { bytesSource } from '../../../host/source.ts';
import { type FileOptions, renderFile } from '../../../template/render.ts';
import type { Scope } from '../../../template/scope.ts';
import { toDict } from '../../../template/value.ts';
import { defineModule, type ParametersOf } from '../../module.ts';
import { choice, flag, text } from '../../types.ts';
import { encode, encoding } from '../encoding.ts';
import { place, placeParameters } from './place.ts';

export const syntaxParameters = () => ({
  trim_blocks: flag().default(true).describe('Drop the newline that follows a block tag.'),
  lstrip_blocks: flag().default(false).describe('Drop the indent before a block tag.'),
  newline_sequence: choice('\\n', '\\r', '\\r\\n', '\n', '\r', '\r\n').default('\\n').describe('What ends a line.'),
  block_start_string: text().optional().describe('What stands for `{%`.'),
  block_end_string: text().optional().describe('What stands for `%}`.'),
  variable_start_string: text().optional().describe('What stands for `{{`.'),
  variable_end_string: text().optional().describe('What stands for `}}`.'),
  comment_start_string: text().optional().describe('What stands for `{#`.'),
  comment_end_string: text().optional().describe('What stands for `#}`.'),
});

export const template = defineModule({
  name: 'template',
  summary: 'Renders a Jinja template into a file on a host.',
  writes: 'dest',
  aliases: { attr: 'attributes' },
  parameters: () => ({
    src: text().describe('The template, on the controller.'),
    ...syntaxParameters(),
    output_encoding: encoding().describe("The file's encoding: utf-8 or latin-1."),
    ...placeParameters(),
  }),

  async run({ src, output_encoding, ...placing }, { host, scope }) {
    const file = findLocalFile(src, 'templates', scope);
    const info = statSync(file);
    const own = {
      ansible_managed: scope.get('ansible_managed') ?? 'Ansible managed',
      template_path: file,
      template_fullpath: file,
      template_destpath: placing.dest,
      template_host: hostname(),
      template_uid: info.uid,
      template_mtime: stamp(info.mtime),
      template_run_date: stamp(new Date()),
    };
    const rendered = renderFile(file, scopeFor(file, own, scope), syntaxOf(placing));
    const source = bytesSource(encode(rendered, output_encoding));
    return { src: file, ...(await place(host, { source, name: basename(file), mode: info.mode & 0o7777 }, placing)) };
  },
});

export function syntaxOf(given: ParametersOf<typeof syntaxParameters>): FileOptions {
  return {
    trimBlocks: given.trim_blocks,
    lstripBlocks: given.lstrip_blocks,
    newlineSequence: given.newline_sequence.replace('\\r', '\r').replace('\\n', '\n'),
    blockStart: given.block_start_string,
    blockEnd: given.block_end_string,
    variableStart: given.variable_start_string,
    variableEnd: given.variable_end_string,
    commentStart: given.comment_start_string,
    commentEnd: given.comment_end_string,
  };
}

export function scopeFor(file: string, variables: Parameters<typeof toDict>[0], outer: Scope): Scope {
  const own = toDict(variables);
  return {
    get: (name) => own.get(name) ?? outer.get(name),
    names: () => new Set([...Object.keys(variables), ...outer.names()]),
    searchPath: [...outer.searchPath, dirname(file)],
    vault: outer.vault,
    plan: outer.plan,
  };
}

function stamp(time: Date): string {
  return time.toISOString().slice(0, 19).replace('T', ' ');
}
