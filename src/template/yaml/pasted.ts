import { CST, Lexer } from 'yaml';
import { InputError } from '../../base/errors.ts';
import { isAscii, refuseLookAlikes, withoutQuoted } from '../../base/look-alikes.ts';

/** Refuses what pasting leaves in a file, and YAML would take for text. In quotes, blocks and comments anything may stand. */
export function refusePasted(text: string, file: string): void {
  const mayHaveComments = file.endsWith('.json') && /(?:^|\s)\/[/*]/.test(text);
  if (isAscii(text) && !mayHaveComments) return;
  for (const { scalar, line } of plainScalars(text)) {
    const origin = { file, line };
    refuseLookAlikes(withoutQuoted(scalar), origin);
    if (mayHaveComments && /(?:^|\s)\/[/*]/.test(scalar)) {
      throw new InputError('JSON has no comments', { origin, mend: 'Remove this one.' });
    }
  }
}

/** From the lexer, which also gets through a file that these characters have made invalid. */
function* plainScalars(text: string): Generator<{ scalar: string; line: number }> {
  let [line, previous, isBlock] = [1, '', false];
  for (const token of new Lexer().lex(text)) {
    if (previous === CST.SCALAR) {
      if (!isBlock) yield { scalar: token, line };
      isBlock = false;
    } else isBlock ||= CST.tokenType(token) === 'block-scalar-header';
    line += token.split('\n').length - 1;
    previous = token;
  }
}
