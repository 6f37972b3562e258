import { TemplateError } from '../errors.ts';
import { parseLiteral, STRING } from '../python/literal.ts';
import { repr, str } from '../python/str.ts';
import type { Scope } from '../scope.ts';
import type { Body, Statement } from '../syntax/tree.ts';
import type { Value } from '../value.ts';
import type { Source } from './frame.ts';
import { run } from './run.ts';

const OUTSIDE_QUOTES = new RegExp(`^(?:[^'"]|${STRING})*$`);

/**
 * The expression that a condition such as `name == '{{ wanted }}'` stands for. What the braces give may have come from
 * a host, so it is only ever put in as text, a name or a literal, never as code.
 */
export function spellOut(source: Source, scope: Scope): string {
  const { program } = source;
  let expression = '';
  for (const node of program.body.children) {
    const body: Body = { typename: 'NodeList', lineno: node.lineno, children: [node] };
    const value = run({ ...source, program: { ...program, body } }, scope, (output) => output.loneValue ?? output.text);
    if (isWrittenText(node)) expression += str(value);
    else if (OUTSIDE_QUOTES.test(expression)) expression += asOperand(value, source);
    else expression += str(value).replace(/['"\\]/g, '\\$&');
  }
  return expression;
}

function isWrittenText(node: Statement): boolean {
  return node.typename === 'Output' && node.children.every((child) => child.typename === 'TemplateData');
}

function asOperand(value: Value, { origin }: Source): string {
  if (typeof value !== 'string') return repr(value);
  if (/^[\w.-]*$/.test(value)) return value;
  const literal = parseLiteral(value);
  if (literal !== undefined) return repr(literal);
  const mend = 'Write the condition without {{ }}.';
  throw new TemplateError('The text that {{ }} gives here cannot become part of a condition', { origin, mend });
}
