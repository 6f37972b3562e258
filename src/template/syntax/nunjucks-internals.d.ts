declare module 'nunjucks/src/lexer.js' {
  export interface Token {
    readonly type: string;
    readonly value: string;
    readonly lineno: number;
  }

  export class Tokenizer {
    constructor(source: string, options: { tags: object });
    protected readonly str: string;
    protected readonly index: number;
    protected in_code: boolean;
    readonly lineno: number;
    nextToken(): Token | null;
    protected current(): string;
    protected isFinished(): boolean;
    protected forwardN(count: number): void;
  }

  const lexer: { lex(source: string): { constructor: typeof Tokenizer } };
  export default lexer;
}

declare module 'nunjucks/src/parser.js' {
  import type { Token, Tokenizer } from 'nunjucks/src/lexer.js';

  type Expression = import('./tree.ts').Expression;
  type Body = import('./tree.ts').Body;

  export class Parser {
    constructor(tokens: Tokenizer);
    protected readonly tokens: Tokenizer;
    protected readonly breakOnBlocks: readonly string[] | null;
    parse(): Body;
    protected nextToken(): Token | null;
    protected peekToken(): Token | null;
    protected skip(type: string): boolean;
    protected skipValue(type: string, value: string): boolean;
    protected skipSymbol(name: string): boolean;
    protected fail(message: string, lineno?: number): never;
    protected advanceAfterBlockEnd(name?: string): void;
    protected parseUntilBlocks(...names: string[]): Body;
    protected parseNodes(): import('./tree.ts').Statement[];
    protected parseStatement(): import('./tree.ts').Statement | null;
    protected parseWithContext(): boolean | null;
    protected parseExpression(): Expression;
    protected parseInlineIf(): Expression;
    protected parseOr(): Expression;
    protected parseIn(): Expression;
    protected parseUnary(): Expression;
    protected parsePrimary(noPostfix?: boolean): Expression;
    protected parsePostfix(node: Expression): Expression;
    protected parseFilter(node: Expression): Expression;
    protected parseFilterName(): import('./tree.ts').Name;
    protected parseSignature(): import('./tree.ts').Argument[];
  }

  const parser: { Parser: typeof Parser };
  export default parser;
}
