import { fail } from '../errors.ts';
import { memoize } from '../memoize.ts';
import { parseLiteral } from '../python/literal.ts';
import { JinjaLexer, JinjaSyntaxError, nestedTooDeep, type Syntax } from './lexer.ts';
import { BareParser, TemplateParser } from './template-parser.ts';
import { type Body, type Expression, nodesIn, type Statement } from './tree.ts';

export const DEFAULT_SYNTAX: Syntax = {
  trimBlocks: true,
  lstripBlocks: false,
  newlineSequence: '\n',
  blockStart: '{%',
  blockEnd: '%}',
  variableStart: '{{',
  variableEnd: '}}',
  commentStart: '{#',
  commentEnd: '#}',
  keepBackslashes: false,
};

export interface Program {
  readonly body: Body;
  readonly nodes: readonly (Expression | Statement)[];
  readonly syntax: Syntax;
  /** Lines that came before the body: a `#jinja2:` header. */
  readonly skippedLines: number;
  /** How many line ends the source finishes with. Jinja drops the last; Ansible sees that the output has as many. */
  readonly finalNewlines: number;
  /** Whether it calls a method that changes a list or dict in place. */
  readonly mutates: boolean;
}

const MUTATOR = /^(?:append|extend|insert|pop|popitem|remove|clear|sort|reverse|update|setdefault|__setitem__)$/;
const HEADER = /^#jinja2:(.*)\n?/;

function parse(text: string, defaults: Syntax, Parser = TemplateParser): Program {
  const [header = '', settings] = HEADER.exec(text) ?? [];
  const syntax = settings ? { ...defaults, ...headerSyntax(settings) } : defaults;
  const source = text.slice(header.length).replace(/\r\n?/g, '\n');
  const skippedLines = header ? 1 : 0;
  const lexer = new JinjaLexer(source.replace(/\n$/, ''), syntax);
  try {
    const body = new Parser(lexer).parse();
    const nodes = nodesIn(body);
    const mutates = nodes.some((node) => node.typename === 'Attribute' && MUTATOR.test(node.name));
    return { body, nodes, syntax, skippedLines, mutates, finalNewlines: countFinal(source, '\n') };
  } catch (error) {
    if (error instanceof RangeError) throw nestedTooDeep(lexer.lineno + skippedLines);
    if (error instanceof JinjaSyntaxError)
      throw new JinjaSyntaxError(error.message, error.lineno + skippedLines, error.mend);
    throw error;
  }
}

export function countFinal(text: string, ending: string): number {
  let count = 0;
  while (text.endsWith(ending, text.length - count * ending.length)) count++;
  return count;
}

function headerSyntax(settings: string): Partial<Syntax> {
  const pairs = settings.split(',').filter((pair) => pair.trim());
  return Object.fromEntries(
    pairs.flatMap((pair) => {
      const [, name = '', text = ''] = /^\s*(\w+)\s*:(.*)$/.exec(pair) ?? [];
      // Ansible keeps the final line end whatever this says.
      if (name === 'keep_trailing_newline') return [];
      const key = name.replace(/_string$/, '').replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
      const value = parseLiteral(
        text.replace(/^\s*(true|false)\s*$/, (word) => (word.includes('true') ? 'True' : 'False')),
      );
      if (!Object.hasOwn(DEFAULT_SYNTAX, key) || value === undefined || value === '') {
        fail(`The #jinja2 header cannot set '${pair.trim()}'`, 'Write settings such as: lstrip_blocks: True');
      }
      return [[key, key.endsWith('Blocks') ? Boolean(value) : String(value)]];
    }),
  );
}

const INLINE_SYNTAX = { ...DEFAULT_SYNTAX, keepBackslashes: true };

/** A template that is a value in a playbook or inventory. */
export const parseInline = memoize((source) => parse(source, INLINE_SYNTAX));

/** A bare expression, as a program that outputs it. */
export const parseExpression = memoize((source) => {
  const program = parse(`{{ ${source} }}`, DEFAULT_SYNTAX, BareParser);
  return program.body.children.length === 1 ? program : fail("Unexpected '}}' in an expression");
});

const fileParsers = memoize((syntax) => memoize((source) => parse(source, JSON.parse(syntax))));

/** The text of a template file. It is cached by content, so a file that changes during a run is parsed again. */
export function parseFileText(source: string, syntax: Syntax): Program {
  return fileParsers(JSON.stringify(syntax))(source);
}
