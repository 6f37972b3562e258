import { LIMITS } from '../../base/limits.ts';
import type { Value } from '../value.ts';
import { nestedTooDeep } from './lexer.ts';

/** A node in nunjucks' form. Some come from its parser; the rest are Jinja's syntax that nunjucks lacks. */
type Node<Name extends string, Fields> = { readonly typename: Name; readonly lineno: number } & Readonly<Fields>;

export type Name = Node<'Symbol', { value: string }>;
export type BinaryOperator = '+' | '-' | '*' | '/' | '//' | '%' | '**' | '~';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not in';

export interface Argument {
  readonly keyword?: string;
  readonly spread?: '*' | '**';
  readonly value: Expression;
}

export type FunCall = Node<'FunCall', { callee: Expression; args: readonly Argument[] }>;
export type Application = Node<'Filter' | 'Test', { name: string; target: Expression; args: readonly Argument[] }>;

export type Expression =
  | Name
  | FunCall
  | Application
  | Node<'Literal' | 'TemplateData', { value: Value }>
  | Node<'Array' | 'Tuple', { children: readonly Expression[] }>
  | Node<'Dict', { pairs: readonly (readonly [Expression, Expression])[] }>
  | Node<'Attribute', { target: Expression; name: string }>
  | Node<'Item', { target: Expression; key: Expression }>
  | Node<'Slice', { target: Expression; bounds: readonly (Expression | null)[] }>
  | Node<'InlineIf', { cond: Expression; body: Expression; else_: Expression | null }>
  | Node<'Or' | 'And', { left: Expression; right: Expression }>
  | Node<'Not' | 'Neg' | 'Pos', { target: Expression }>
  | Node<'Binary', { operator: BinaryOperator; left: Expression; right: Expression }>
  | Node<'Compare', { first: Expression; rest: readonly (readonly [Comparison, Expression])[] }>
  | Node<'Capture', { body: Body }>
  | Node<'Caller', { args: readonly Argument[]; body: Body }>;

export type Body = Node<'NodeList', { children: readonly Statement[] }>;
export type For = Node<
  'For',
  { target: Expression; items: Expression; cond: Expression | null; recursive: boolean; body: Body; else_: Body | null }
>;
export type Include = Node<'Include', { template: Expression; ignoreMissing: boolean; withContext: boolean }>;
export type FromImport = Node<'FromImport', { template: Expression; names: readonly (readonly [string, string])[] }>;

export type Statement =
  | Body
  | For
  | Include
  | FromImport
  | Node<'Output', { children: readonly Expression[] }>
  | Node<'If', { cond: Expression; body: Body; else_: Statement | null }>
  | Node<'Set', { target: Expression; value: Expression }>
  | Node<'With', { bindings: readonly (readonly [Expression, Expression])[]; body: Body }>
  | Node<'Do', { value: Expression }>
  | Node<'Macro', { name: Name; args: readonly Argument[]; body: Body }>
  | Node<'Import', { template: Expression; target: Expression }>
  | Node<'Extends', { template: Expression }>
  | Node<'Block', { name: Name; body: Body }>;

/** Every node in a tree, parents first. */
export function nodesIn(tree: unknown, found: (Expression | Statement)[] = [], depth = 0): (Expression | Statement)[] {
  if (typeof tree !== 'object' || tree === null) return found;
  const node = 'typename' in tree ? (tree as Expression | Statement) : undefined;
  if (node) found.push(node);
  if (node && depth > LIMITS['template-syntax'].most) throw nestedTooDeep(node.lineno);
  const nests = node && node.typename !== 'NodeList' && node.typename !== 'Output';
  for (const field of Object.values(tree)) nodesIn(field, found, nests ? depth + 1 : depth);
  return found;
}
