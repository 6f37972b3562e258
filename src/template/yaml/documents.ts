import { Composer, CST, type Document, Lexer, LineCounter, Parser, visit, type YAMLError } from 'yaml';
import { InputError } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../base/limits.ts';

export const QUOTE_TEMPLATE = 'Put quotes around a value that starts with {{, as in: name: "{{ value }}".';

export interface Parsed {
  readonly documents: readonly Document.Parsed[];
  readonly lineAt: (offset: number) => number;
}

interface Attempt extends Parsed {
  readonly error: YAMLError | undefined;
}

const MAX_REPAIRS = 500;
/** Each costs an Error, and only the first is shown. */
const MAX_STRAY_TOKENS = 100;

/** Parses YAML into nodes whose scalars are all still text. */
export function parseDocuments(text: string, file: string): Parsed {
  let lines: string[] | undefined;
  let attempt = parse(text, file);
  let reported = attempt;
  // PyYAML lets quoted text and [ ] or { } continue at any indentation. Indenting such lines changes no meaning.
  for (let repairs = 0; attempt.error && repairs < MAX_REPAIRS; repairs++) {
    lines ??= text.split('\n');
    if (!indentContinuation(lines, attempt, attempt.error)) break;
    attempt = parse(lines.join('\n'), file);
    if (!attempt.error) reported = attempt;
  }
  if (!reported.error) return reported;
  const line = reported.lineAt(startOf(reported.error, reported));
  const mend = mendFor(reported.error, lines?.[line - 1] ?? '');
  throw new InputError(`This is not valid YAML: ${reported.error.message}`, { origin: { file, line }, mend });
}

function parse(text: string, file: string): Attempt {
  const lineCounter = new LineCounter();
  const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, merge: false };
  const documents = [
    ...new Composer({ ...options, resolveKnownTags: false }).compose(tokensOf(text, file, lineCounter)),
  ];
  if (text.slice(text.lastIndexOf('\n') + 1).trim()) dropAddedNewline(text, documents);
  const errors = documents.flatMap((document) => document.errors).filter((error) => !isTolerated(error));
  return { documents, error: errors.find(isCutShort) ?? errors[0], lineAt: (at) => lineCounter.linePos(at).line };
}

/** Stops where the nesting gets too deep, since what reads the tokens is recursive. */
function* tokensOf(text: string, file: string, lineCounter: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  let strays = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      if (token.type === 'error') strays++;
      yield token;
    }
    if (strays > MAX_STRAY_TOKENS) break;
    // The document is at the bottom of the stack.
    if (CST.isCollection(parser.stack[LIMITS.nesting.most + 1])) {
      throw pastLimit('nesting', { file, line: lineCounter.lineStarts.length });
    }
  }
  yield* parser.end();
}

/** An open quote is reported where the text ran out, but is mended where it began. */
function startOf({ code, pos: [position] }: YAMLError, { documents }: Parsed): number {
  let start = position;
  for (const document of code === 'MISSING_CHAR' ? documents : []) {
    visit(document, {
      Scalar(_, { range }) {
        if (range?.[1] === position) start = range[0];
      },
    });
  }
  return start;
}

/** A block scalar that ends the file gets no line end that the file does not have. */
function dropAddedNewline(text: string, documents: readonly Document.Parsed[]): void {
  visit(documents.at(-1) ?? null, {
    Scalar(_, node) {
      const isLastBlock = node.type?.startsWith('BLOCK') && node.range?.[1] === text.length;
      if (isLastBlock) node.value = String(node.value).replace(/\n$/, '');
    },
  });
}

function isTolerated({ message }: YAMLError): boolean {
  return message.startsWith('Comments must be separated');
}

function isCutShort({ message }: YAMLError): boolean {
  return /^Missing closing|must be sufficiently indented/.test(message);
}

function indentContinuation(lines: string[], { lineAt }: Parsed, error: YAMLError): boolean {
  if (!isCutShort(error)) return false;
  const first = lineAt(error.pos[0]) - (error.code === 'MISSING_CHAR' ? 0 : 1);
  const index = lines.findIndex((line, at) => at >= first && line.trim() !== '');
  const margin = ' '.repeat(200);
  const line = lines[index];
  if (line === undefined || line.startsWith(margin)) return false;
  lines[index] = margin + line;
  return true;
}

function mendFor(error: YAMLError, line: string): string {
  if (/(?:^\s*|[:-]\s+)\{[{%]/.test(line)) return QUOTE_TEMPLATE;
  if (line.startsWith('```')) return 'Remove the ``` lines, which are Markdown.';
  if (error.code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) return 'Indent with spaces, not tabs.';
  if (error.code === 'BAD_DQ_ESCAPE') return 'Double the backslash, or use single quotes.';
  if (isCutShort(error)) return 'Close the quote or bracket that is open here.';
  if (/: .*: /.test(line)) return "Put quotes around a value that holds ': '.";
  return 'Check the indentation and the quotes of this line and the one before it.';
}
