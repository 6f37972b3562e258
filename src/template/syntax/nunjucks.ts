// The parts of nunjucks that Slipway builds on. Its compiler and runtime are never loaded.
import lexer from 'nunjucks/src/lexer.js';
import parser from 'nunjucks/src/parser.js';

/** nunjucks exports no Tokenizer, only a function that makes one. */
export const Tokenizer = lexer.lex('').constructor;
export const { Parser } = parser;
