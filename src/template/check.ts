import { type Origin, SlipwayError } from '../base/errors.ts';
import type { Vault } from '../base/vault/vault.ts';
import type { Template } from './data.ts';
import { FILTERS } from './filters/registry.ts';
import { LOOKUPS } from './lookups/run.ts';
import { type FileOptions, syntaxWith } from './render.ts';
import { loadSource, sourceOf } from './runtime/run.ts';
import { locate } from './runtime/statements.ts';
import { type Program, parseExpression, parseInline } from './syntax/parse.ts';
import { type Argument, type Expression, nodesIn, type Statement } from './syntax/tree.ts';
import { TESTS } from './tests/registry.ts';

/** The faults that show without evaluating: bad syntax, and filters, tests and lookups that do not exist. */
export function checkTemplate({ source, origin }: Template): SlipwayError[] {
  return check(parseInline, source, origin);
}

export function checkExpression(expression: string, origin?: Origin): SlipwayError[] {
  return check(parseExpression, expression, origin);
}

export interface FileCheck {
  readonly faults: SlipwayError[];
  /** Faults inside an `if`, which Jinja meets only when it takes that branch. */
  readonly guarded: SlipwayError[];
  /** The other templates that it names outright. */
  readonly named: string[];
}

export function checkTemplateFile(file: string, options: FileOptions, vault: Vault): FileCheck {
  const { nodes, skippedLines } = loadSource(file, syntaxWith(options), vault).program;
  const result: FileCheck = { faults: [], guarded: [], named: [] };
  for (const node of nodes) {
    if ('template' in node && node.template.typename === 'Literal') result.named.push(String(node.template.value));
    try {
      checkNames(node);
    } catch (error) {
      if (!(error instanceof SlipwayError)) throw error;
      error.origin ??= locate({ file }, node.lineno + skippedLines);
      const isGuarded = nodes.some((outer) => /^(Inline)?If$/.test(outer.typename) && nodesIn(outer).includes(node));
      (isGuarded ? result.guarded : result.faults).push(error);
    }
  }
  return result;
}

function check(parse: (text: string) => Program, text: string, origin: Origin | undefined): SlipwayError[] {
  const faults: SlipwayError[] = [];
  const attempt = (lineno: number, work: () => void) => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof SlipwayError)) throw error;
      error.origin ??= locate(origin, lineno);
      faults.push(error);
    }
  };
  attempt(0, () => {
    const { nodes, skippedLines } = sourceOf(parse, text, origin).program;
    for (const node of nodes) attempt(node.lineno + skippedLines, () => checkNames(node));
  });
  return faults;
}

function checkNames(node: Expression | Statement): void {
  if (node.typename === 'Test') TESTS.get(node.name);
  if (node.typename === 'Filter') {
    FILTERS.get(node.name);
    if (node.name === 'map') checkLiteral(node.args[0], FILTERS);
    if (/^(?:select|reject)$/.test(node.name)) checkLiteral(node.args[0], TESTS);
    if (/^(?:select|reject)attr$/.test(node.name)) checkLiteral(node.args[1], TESTS);
  }
  if (
    node.typename === 'FunCall' &&
    node.callee.typename === 'Symbol' &&
    /^(?:lookup|query|q)$/.test(node.callee.value)
  ) {
    checkLiteral(node.args[0], LOOKUPS);
  }
}

function checkLiteral(argument: Argument | undefined, registry: { get(name: string): unknown }): void {
  if (argument?.value.typename === 'Literal' && !argument.keyword) registry.get(String(argument.value.value));
}
