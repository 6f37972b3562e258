import type { Token } from 'nunjucks/src/lexer.js';
import { didYouMean } from '../../base/suggest.ts';
import { ExpressionParser } from './expression-parser.ts';
import type { Body, Expression, Statement } from './tree.ts';

/** The tags that nunjucks parses just as Jinja does. */
const INHERITED_TAGS = ['if', 'macro', 'import', 'extends'];
const OWN_TAGS = ['for', 'set', 'with', 'do', 'filter', 'call', 'include', 'from', 'block'] as const;

/** Adds Jinja's statements. */
export class TemplateParser extends ExpressionParser {
  protected override parseNodes(): Statement[] {
    const nodes: Statement[] = [];
    for (let token = this.nextToken(); token; token = this.nextToken()) {
      const node = token.type === 'block-start' ? this.parseStatement() : this.#output(token);
      if (!node) break;
      nodes.push(node);
    }
    return nodes;
  }

  #output({ type, value, lineno }: Token): Statement {
    if (type === 'data') return { typename: 'Output', lineno, children: [{ typename: 'TemplateData', lineno, value }] };
    const children = [this.parsePrinted()];
    if (!this.skip('variable-end')) this.unexpected('the end of the expression');
    return { typename: 'Output', lineno, children };
  }

  protected parsePrinted(): Expression {
    return this.parseTuple();
  }

  protected override parseStatement(): Statement | null {
    const { value: name, lineno } = this.peek();
    if (this.breakOnBlocks?.includes(name)) return null;
    if (INHERITED_TAGS.includes(name)) return super.parseStatement();
    const tag = OWN_TAGS.find((each) => this.accept(each));
    if (tag) return this[`${tag}Tag`](lineno);
    const closing = this.breakOnBlocks?.findLast((each) => each.startsWith('end'));
    const mend = didYouMean(name, [...INHERITED_TAGS, ...OWN_TAGS, ...(this.breakOnBlocks ?? [])]);
    return this.fail(
      `Unexpected tag '${name}'`,
      lineno,
      mend ?? (closing && `The open block ends with {% ${closing} %}.`),
    );
  }

  protected override parseUntilBlocks(...names: string[]): Body {
    const lineno = this.#lastTagEnd;
    const body = super.parseUntilBlocks(...names.filter((name) => name !== 'elseif'));
    if (this.peekToken()) return body;
    return this.fail('A block is not closed', lineno, `End it with {% ${names.at(-1)} %}.`);
  }

  #lastTagEnd = 0;

  protected override advanceAfterBlockEnd(name?: string): void {
    if (!name) this.nextToken();
    this.#lastTagEnd = this.peek().lineno;
    if (!this.skip('block-end')) this.unexpected('the end of the tag');
  }

  /** The rest of an opening tag, what it encloses, and its closing tag. */
  #enclosed(tag: string): Body {
    this.advanceAfterBlockEnd(tag);
    const body = this.parseUntilBlocks(`end${tag}`);
    this.advanceAfterBlockEnd();
    return body;
  }

  #target(): Expression {
    return this.parseTuple(() => this.parsePrimary());
  }

  protected forTag(lineno: number): Statement {
    const target = this.#target();
    this.require('in');
    const items = this.parseTuple(() => this.parseOr());
    const cond = this.accept('if') ? this.parseExpression() : null;
    const recursive = this.accept('recursive');
    this.advanceAfterBlockEnd('for');
    const body = this.parseUntilBlocks('else', 'endfor');
    const else_ = this.accept('else') ? this.#enclosed('for') : null;
    if (!else_) this.advanceAfterBlockEnd();
    return { typename: 'For', lineno, target, items, cond, recursive, body, else_ };
  }

  protected setTag(lineno: number): Statement {
    const target = this.#target();
    if (!this.accept('=')) return { typename: 'Set', lineno, target, value: this.#captured('set', lineno) };
    const value = this.parseTuple();
    this.advanceAfterBlockEnd('set');
    return { typename: 'Set', lineno, target, value };
  }

  protected filterTag(lineno: number): Statement {
    return { typename: 'Output', lineno, children: [this.#captured('filter', lineno)] };
  }

  /** A block's text, passed through the filters that its opening tag names. */
  #captured(tag: 'set' | 'filter', lineno: number): Expression {
    const children: Statement[] = [];
    const capture: Expression = { typename: 'Capture', lineno, body: { typename: 'NodeList', lineno, children } };
    const filtered = this.parseFilter(tag === 'filter' ? this.parseOneFilter(capture) : capture);
    children.push(this.#enclosed(tag));
    return filtered;
  }

  protected withTag(lineno: number): Statement {
    const bindings: [Expression, Expression][] = [];
    while (this.peek().type !== 'block-end') {
      if (bindings.length) this.require(',');
      const target = this.#target();
      this.require('=');
      bindings.push([target, this.parseExpression()]);
    }
    return { typename: 'With', lineno, bindings, body: this.#enclosed('with') };
  }

  protected doTag(lineno: number): Statement {
    const value = this.parseTuple();
    this.advanceAfterBlockEnd('do');
    return { typename: 'Do', lineno, value };
  }

  protected callTag(lineno: number): Statement {
    const args = this.sees('(') ? this.parseSignature() : [];
    const call = this.parseExpression();
    if (call.typename !== 'FunCall') this.fail('Expected a call of a macro', lineno);
    const value: Expression = { typename: 'Caller', lineno, args, body: this.#enclosed('call') };
    return { typename: 'Output', lineno, children: [{ ...call, args: [...call.args, { keyword: 'caller', value }] }] };
  }

  protected fromTag(lineno: number): Statement {
    const template = this.parseExpression();
    this.require('import');
    const names: [string, string][] = [];
    do {
      const name = this.parseFilterName().value;
      names.push([name, this.accept('as') ? this.parseFilterName().value : name]);
    } while (this.accept(','));
    this.parseWithContext();
    this.advanceAfterBlockEnd('from');
    return { typename: 'FromImport', lineno, template, names };
  }

  protected blockTag(lineno: number): Statement {
    const name = this.parseFilterName();
    this.accept('scoped');
    this.advanceAfterBlockEnd('block');
    const body = this.parseUntilBlocks('endblock');
    this.require('endblock');
    this.accept(name.value);
    this.advanceAfterBlockEnd('endblock');
    return { typename: 'Block', lineno, name, body };
  }

  protected includeTag(lineno: number): Statement {
    const template = this.parseExpression();
    const ignoreMissing = this.accept('ignore');
    if (ignoreMissing) this.require('missing');
    const withContext = this.parseWithContext() ?? true;
    this.advanceAfterBlockEnd('include');
    return { typename: 'Include', lineno, template, ignoreMissing, withContext };
  }
}

/** For a bare expression. Jinja would take the condition `a, b` for a tuple, which always holds. */
export class BareParser extends TemplateParser {
  protected override parsePrinted(): Expression {
    return this.parseExpression();
  }
}
