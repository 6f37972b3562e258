import type { Token } from 'nunjucks/src/lexer.js';
import { integerOf } from '../python/literal.ts';
import { Float, type Value } from '../value.ts';
import { JinjaSyntaxError } from './lexer.ts';
import { Parser } from './nunjucks.ts';
import type { Argument, BinaryOperator, Comparison, Expression } from './tree.ts';

/** Jinja's precedence, loosest first. nunjucks gives each operator a level of its own, which misreads `a * b // c`. */
const LEVELS: readonly (readonly BinaryOperator[])[] = [['+', '-'], ['~'], ['*', '/', '//', '%'], ['**']];
const COMPARISONS: readonly Comparison[] = ['==', '!=', '<', '<=', '>', '>=', 'in'];
const CONSTANTS = new Map<string, Value>(
  Object.entries({ true: true, True: true, false: false, False: false, none: null, None: null }),
);

/** nunjucks' parser, taught Jinja's expressions. */
export class ExpressionParser extends Parser {
  protected override fail(message: string, lineno = this.tokens.lineno, mend?: unknown): never {
    const plain = message.replace(/^\w+: /, '').replace(/^./, (first) => first.toUpperCase());
    // nunjucks passes a column where Slipway passes a mend.
    throw new JinjaSyntaxError(plain, lineno, typeof mend === 'string' ? mend : undefined);
  }

  protected peek(): Token {
    return this.peekToken() ?? this.fail('The template ends too early');
  }

  protected sees(text: string): boolean {
    const { type, value } = this.peek();
    return value === text && type !== 'string';
  }

  protected accept(text: string): boolean {
    return this.sees(text) && this.nextToken() !== null;
  }

  protected require(text: string): void {
    if (!this.accept(text)) this.unexpected(`'${text}'`);
  }

  protected unexpected(wanted: string): never {
    const { type, value, lineno } = this.peek();
    const mend = type === 'left-curly' ? 'Inside {{ }} or {% %}, name a variable without more braces.' : undefined;
    return this.fail(`Expected ${wanted}, but found ${type.endsWith('-end') ? 'the end' : `'${value}'`}`, lineno, mend);
  }

  protected override parseInlineIf(): Expression {
    let body = this.parseOr();
    while (this.accept('if')) {
      const cond = this.parseOr();
      const else_ = this.accept('else') ? this.parseInlineIf() : null;
      body = { typename: 'InlineIf', lineno: body.lineno, cond, body, else_ };
    }
    return body;
  }

  protected override parseIn(): Expression {
    const first = this.#binary(0);
    const rest: [Comparison, Expression][] = [];
    for (let operator = this.#comparison(); operator; operator = this.#comparison())
      rest.push([operator, this.#binary(0)]);
    return rest.length ? { typename: 'Compare', lineno: first.lineno, first, rest } : first;
  }

  #comparison(): Comparison | undefined {
    if (!this.accept('not')) return COMPARISONS.find((operator) => this.accept(operator));
    this.require('in');
    return 'not in';
  }

  #binary(level: number): Expression {
    const operators = LEVELS[level];
    if (!operators) return this.parseUnary();
    let left = this.#binary(level + 1);
    for (;;) {
      const operator = operators.find((each) => this.accept(each));
      if (!operator) return left;
      left = { typename: 'Binary', lineno: left.lineno, operator, left, right: this.#binary(level + 1) };
    }
  }

  protected override parsePrimary(noPostfix = false): Expression {
    const atom = this.#collection() ?? this.#word();
    return noPostfix ? atom : this.parsePostfix(atom);
  }

  #word(): Expression {
    const { type, value: text, lineno } = this.peek();
    if (!['symbol', 'string', 'int', 'float'].includes(type)) this.unexpected('a value');
    this.nextToken();
    let value = CONSTANTS.get(text);
    if (type === 'int') value = integerOf(text);
    if (type === 'float') value = new Float(Number(text.replaceAll('_', '')), text);
    if (type === 'string') for (value = text; this.peek().type === 'string'; ) value += this.nextToken()?.value;
    return value === undefined ? { typename: 'Symbol', lineno, value: text } : { typename: 'Literal', lineno, value };
  }

  #collection(): Expression | undefined {
    const { lineno } = this.peek();
    if (this.accept('['))
      return { typename: 'Array', lineno, children: this.#until(']', () => this.parseExpression()) };
    if (this.accept('{')) return { typename: 'Dict', lineno, pairs: this.#until('}', () => this.#pair()) };
    if (!this.accept('(')) return undefined;
    const inner: Expression = this.sees(')') ? { typename: 'Tuple', lineno, children: [] } : this.parseTuple();
    this.require(')');
    return inner;
  }

  #pair(): [Expression, Expression] {
    if (this.sees('{')) this.unexpected('a key');
    const key = this.parseExpression();
    this.require(':');
    return [key, this.parseExpression()];
  }

  #until<T>(close: string, parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(close)) {
      items.push(parseItem());
      if (!this.sees(close) && !this.accept(',')) this.unexpected(`',' or '${close}'`);
    }
    return items;
  }

  /** One item, or several with commas between them. */
  protected parseTuple(parseItem = () => this.parseExpression()): Expression {
    const first = parseItem();
    if (!this.sees(',')) return first;
    const children = [first];
    while (this.accept(',') && !this.sees(')') && !this.peek().type.endsWith('-end')) children.push(parseItem());
    return { typename: 'Tuple', lineno: first.lineno, children };
  }

  protected override parsePostfix(target: Expression): Expression {
    const { lineno } = this.peek();
    if (this.sees('('))
      return this.parsePostfix({ typename: 'FunCall', lineno, callee: target, args: this.parseSignature() });
    if (this.accept('[')) return this.parsePostfix(this.#subscript(target, lineno));
    if (!this.accept('.')) return target;
    const { type, value: name } = this.peek();
    if (type === 'int') return this.parsePostfix({ typename: 'Item', lineno, target, key: this.#word() });
    if (!this.skip('symbol')) this.unexpected("a name after '.'");
    return this.parsePostfix({ typename: 'Attribute', lineno, target, name });
  }

  #subscript(target: Expression, lineno: number): Expression {
    const bound = () => (this.sees(':') || this.sees(']') ? null : this.parseExpression());
    const key = this.sees(':') ? null : this.parseExpression();
    const bounds = [key];
    while (bounds.length < 3 && this.accept(':')) bounds.push(bound());
    this.require(']');
    return key && bounds.length === 1
      ? { typename: 'Item', lineno, target, key }
      : { typename: 'Slice', lineno, target, bounds };
  }

  protected override parseSignature(): Argument[] {
    this.require('(');
    return this.#until(')', () => {
      const spread = (['*', '**'] as const).find((stars) => this.accept(stars));
      const value = this.parseExpression();
      if (spread || value.typename !== 'Symbol' || !this.accept('=')) return { spread, value };
      return { keyword: value.value, value: this.parseExpression() };
    });
  }

  protected override parseFilter(target: Expression): Expression {
    if (this.accept('|')) return this.parseFilter(this.parseOneFilter(target));
    return this.accept('is') ? this.parseFilter(this.#test(target)) : target;
  }

  protected parseOneFilter(target: Expression): Expression {
    const { value: name, lineno } = this.parseFilterName();
    return { typename: 'Filter', lineno, name, target, args: this.sees('(') ? this.parseSignature() : [] };
  }

  #test(target: Expression): Expression {
    const negated = this.accept('not');
    const { value: name, lineno } = this.parseFilterName();
    const test: Expression = { typename: 'Test', lineno, name, target, args: this.#testArguments() };
    return negated ? { typename: 'Not', lineno, target: test } : test;
  }

  #testArguments(): Argument[] {
    if (this.sees('(')) return this.parseSignature();
    const startsValue = /^(?:symbol|string|int|float|left-)/.test(this.peek().type);
    const continues = ['and', 'or', 'else', 'if'].some((word) => this.sees(word));
    return startsValue && !continues ? [{ value: this.parsePrimary() }] : [];
  }
}
