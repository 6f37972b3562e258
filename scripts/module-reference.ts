import { z } from 'zod';
import type { Module } from '../src/modules/module.ts';

const cell = (text: string) => text.replaceAll('|', '\\|').replaceAll('\n', ' ');
const code = (text: unknown) => `\`${typeof text === 'string' && text !== '' ? text : JSON.stringify(text)}\``;

type Schema = z.core.JSONSchema.JSONSchema;

function kindOf(schema: Schema): string {
  if (schema.enum) return schema.enum.map(code).join(', ');
  if (schema.type === 'array') return `list of ${kindOf(schema.items as Schema)}`;
  const words: Record<string, string> = { string: 'text', boolean: 'flag', object: 'dictionary' };
  return schema.format ?? words[String(schema.type)] ?? String(schema.type ?? 'any');
}

function rowOf(module: Module, name: string, parameter: z.ZodType): string {
  const schema = z.toJSONSchema(parameter, { unrepresentable: 'any' });
  const aliases = Object.entries(module.aliases ?? {}).flatMap(([alias, target]) => (target === name ? [alias] : []));
  const absent = parameter.safeParse(undefined);
  const isEmpty =
    absent.data === undefined || absent.data === '' || (Array.isArray(absent.data) && absent.data.length === 0);
  const fallback = absent.success ? (isEmpty ? '' : code(absent.data)) : 'required';
  const cells = [[name, ...aliases].map(code).join(', '), kindOf(schema), fallback, schema.description ?? ''];
  return `| ${cells.map(cell).join(' | ')} |`;
}

function sectionOf(module: Module): string {
  const rows = Object.entries<z.ZodType>(module.schema.shape).map(([name, parameter]) =>
    rowOf(module, name, parameter),
  );
  const names = [`${module.collection ?? 'ansible.builtin'}.${module.name}`, ...(module.otherNames ?? [])];
  const freeForm = module.freeForm ? ` Free-form text is ${code(module.freeForm)}.` : '';
  const table = rows.length > 0 ? ['', '| Parameter | Kind | Default | |', '|---|---|---|---|', ...rows] : [];
  return [`## ${module.name}`, '', `${module.summary} Also ${names.map(code).join(', ')}.${freeForm}`, ...table].join(
    '\n',
  );
}

/** The text of docs/modules.md. */
export function moduleReference(modules: readonly Module[]): string {
  const sorted = modules.toSorted((one, other) => one.name.localeCompare(other.name, 'en'));
  const introduction = `# Modules

This page is made from the modules' schemas by \`npm run docs\`. A parameter that is not here is an error.
[Differences from Ansible](ansible.md) says which modules have not met their real tool.`;
  const index = sorted.map(({ name }) => `[${name}](#${name})`).join(', ');
  return `${[introduction, index, ...sorted.map(sectionOf)].join('\n\n')}\n`;
}
