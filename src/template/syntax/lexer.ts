import type { Token } from 'nunjucks/src/lexer.js';
import { pastLimit } from '../../base/limits.ts';
import { fail, TemplateError } from '../errors.ts';
import { limit } from '../limits.ts';
import { memoize } from '../memoize.ts';
import { decodeEscapes, INTEGER, STRING } from '../python/literal.ts';
import { Tokenizer } from './nunjucks.ts';

export interface Syntax {
  readonly trimBlocks: boolean;
  readonly lstripBlocks: boolean;
  readonly newlineSequence: string;
  readonly blockStart: string;
  readonly blockEnd: string;
  readonly variableStart: string;
  readonly variableEnd: string;
  readonly commentStart: string;
  readonly commentEnd: string;
  /** In a playbook YAML has already had its turn at backslashes, so strings inside `{{ }}` keep theirs. */
  readonly keepBackslashes: boolean;
}

export class JinjaSyntaxError extends TemplateError {
  /** @param lineno Counted from 0 at the start of the template. */
  constructor(
    message: string,
    readonly lineno: number,
    mend?: string,
  ) {
    super(message, { mend });
  }
}

export function nestedTooDeep(lineno: number): JinjaSyntaxError {
  const { message, mend } = pastLimit('template-syntax');
  return new JinjaSyntaxError(message, lineno, mend);
}

const WORDS = [
  ['string', new RegExp(STRING, 'y')],
  ['float', /(?<!\.)\d+(?:_\d+)*(?:(?:\.\d+(?:_\d+)*)?e[+-]?\d+|\.\d+(?:_\d+)*)/iy],
  ['int', new RegExp(INTEGER, 'iy')],
  ['symbol', /[\p{L}_][\p{L}\p{N}_]*/uy],
] as const;

const TAGS = ['variable', 'block', 'comment'] as const;

function checkSyntax(syntax: Syntax): void {
  if (new Set(TAGS.map((tag) => syntax[`${tag}Start`])).size < TAGS.length) {
    fail('Variables, blocks and comments must each start in their own way', 'Change one of the start strings.');
  }
  for (const setting of Object.values(syntax)) limit('delimiter', String(setting).length);
}

const sticky = memoize((source) => new RegExp(source, 'y'));
const literally = memoize((text) => text.replace(/\W/g, '\\$&'));

/** nunjucks' tokenizer with Jinja's strings, numbers, raw blocks and whitespace control. */
export class JinjaLexer extends Tokenizer {
  #tag: 'block' | 'variable' = 'block';
  #openedAt = 0;
  #braces = 0;
  /** Longest start first, so that `<%` does not hide `<%=`. */
  readonly #tags: readonly (typeof TAGS)[number][];

  constructor(
    source: string,
    private readonly syntax: Syntax,
  ) {
    super(source, { tags: syntax });
    checkSyntax(syntax);
    this.#tags = TAGS.toSorted((a, b) => syntax[`${b}Start`].length - syntax[`${a}Start`].length);
  }

  override nextToken(): Token | null {
    if (this.in_code) return this.#code();
    while (!this.isFinished()) {
      const token = this.#text() ?? this.#raw() ?? this.#opening();
      if (token) return token;
    }
    return null;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.index;
    const match = pattern.exec(this.str);
    if (match) this.forwardN(match[0].length);
    return match;
  }

  #text(): Token | undefined {
    const starts = this.#tags.map((tag) => literally(this.syntax[`${tag}Start`])).join('|');
    return this.#textBefore(`(?=(${starts})(?<sign>[-+]?)|$)`);
  }

  /** The text up to a tag, less the whitespace that the tag removes. */
  #textBefore(tag: string): Token | undefined {
    const { lineno, index } = this;
    const match = this.#take(sticky(`([^]*?)${tag}`));
    if (!match) throw new JinjaSyntaxError('A raw block is not closed', lineno, 'End it with {% endraw %}.');
    let text = match[1] ?? '';
    const sign = match.groups?.sign;
    if (sign === '-') text = text.trimEnd();
    else if (sign === '' && this.syntax.lstripBlocks && match[2] !== this.syntax.variableStart) {
      const start = text.lastIndexOf('\n') + 1;
      const startsLine = start > 0 || index === 0 || this.str[index - 1] === '\n';
      if (startsLine && !text.slice(start).trim()) text = text.slice(0, start);
    }
    return text ? { type: 'data', value: text.replaceAll('\n', this.syntax.newlineSequence), lineno } : undefined;
  }

  #raw(): Token | undefined {
    const [start, end] = [literally(this.syntax.blockStart), literally(this.syntax.blockEnd)];
    if (!this.#take(sticky(`${start}[-+]?\\s*raw\\s*(?:-${end}\\s*|${end})`))) return undefined;
    const text = this.#textBefore(`${start}(?<sign>[-+]?)\\s*endraw\\s*${this.#ending(this.syntax.blockEnd)}`);
    return text ?? { type: 'data', value: '', lineno: this.lineno };
  }

  /** A pattern for the end of a block or comment, with the whitespace that it removes. */
  #ending(delimiter: string): string {
    const end = literally(delimiter);
    return `(?:\\+${end}|-${end}\\s*|${end}${this.syntax.trimBlocks ? '\\n?' : ''})`;
  }

  #opening(): Token | undefined {
    const { lineno } = this;
    const tag = this.#tags.find((each) => this.#take(sticky(`${literally(this.syntax[`${each}Start`])}[-+]?`)));
    if (!tag) return undefined;
    if (tag !== 'comment') {
      [this.in_code, this.#tag, this.#openedAt, this.#braces] = [true, tag, lineno, 0];
      return { type: `${tag}-start`, value: '', lineno };
    }
    if (this.#take(sticky(`[^]*?${this.#ending(this.syntax.commentEnd)}`))) return undefined;
    throw new JinjaSyntaxError(
      'A comment is not closed',
      lineno,
      'End it, or put {% raw %} around text such as ${#list}.',
    );
  }

  #code(): Token | null {
    this.#take(/\s*/y);
    const { lineno } = this;
    const end = this.syntax[`${this.#tag}End`];
    if (this.isFinished()) throw new JinjaSyntaxError('A tag is not closed', this.#openedAt, `End it with ${end}.`);
    const ending = this.#tag === 'block' ? this.#ending(end) : `-${literally(end)}\\s*|${literally(end)}`;
    if (this.#braces <= 0 && this.#take(sticky(ending))) {
      this.in_code = false;
      return { type: `${this.#tag}-end`, value: end, lineno };
    }
    for (const [type, pattern] of WORDS) {
      const word = this.#take(pattern)?.[0];
      if (word) return { type, value: type === 'string' ? this.#unquote(word) : word, lineno };
    }
    return this.#punctuation();
  }

  #unquote(literal: string): string {
    const body = literal.slice(1, -1);
    return this.syntax.keepBackslashes && this.#tag === 'variable' ? body : decodeEscapes(body);
  }

  #punctuation(): Token | null {
    const { lineno } = this;
    const char = this.current();
    if (/['"]/.test(char)) throw new JinjaSyntaxError('A string is not closed', lineno, `End it with ${char}.`);
    if (!'()[]{}%*-+~/,:|.<>=!'.includes(char)) throw new JinjaSyntaxError(`Unexpected '${char}'`, lineno);
    if (char === '{') this.#braces++;
    if (char !== '}') return super.nextToken();
    this.#braces--;
    this.forwardN(1);
    return { type: 'right-curly', value: char, lineno };
  }
}
