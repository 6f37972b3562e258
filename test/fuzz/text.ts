import fc from 'fast-check';

/** Text that has upset some parser before. */
const AWKWARD = [
  ...' \t\n\r\0\\\'"#=:,;[]{}()*?!&~-.%$|<>',
  ...'\u00a0\u2028\ufeff\u0085éßİ٣😀',
  ...['\r\n', '\ud800', '{{', '}}', '__proto__', 'constructor', '0', '-1', '1e999', '99999999999999999999'],
];
const LONGEST = 100_000;

export const oneOf = (words: string) => fc.constantFrom(...words.trim().split(/\s+/));

export const joined = (part: fc.Arbitrary<string>, separator: string, maxLength = 4) =>
  fc.array(part, { maxLength }).map((parts) => parts.join(separator));

/** A rule of a grammar: text`${name}=${value}`. */
export const text = (fixed: TemplateStringsArray, ...parts: fc.Arbitrary<unknown>[]) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: fixed }, ...values));

export const optional = (part: fc.Arbitrary<string>) => fc.oneof(fc.constant(''), part);

export const anyText = joined(fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ maxLength: 3 })), '', 8);

/** Sound text with slips in it. Now and then a piece is repeated at length, which shows slow and recursive code. */
export function mutated(sound: fc.Arbitrary<string>, tokens: string): fc.Arbitrary<string> {
  const token = fc.oneof(fc.constantFrom(...AWKWARD), oneOf(tokens));
  const change = fc.oneof(
    { weight: 30, arbitrary: fc.constant(() => '') },
    { weight: 60, arbitrary: token.map((added) => (piece) => added + piece) },
    { weight: 30, arbitrary: token.map((other) => () => other) },
    { weight: 20, arbitrary: sound.map((other) => () => other) },
    { weight: 10, arbitrary: fc.integer({ min: 2, max: 40 }).map((times) => (piece) => piece.repeat(times)) },
    { weight: 1, arbitrary: fc.constant((piece) => piece.repeat(LONGEST / (piece.length || 1))) },
    { weight: 1, arbitrary: token.map((added) => (piece) => added.repeat(LONGEST / added.length) + piece) },
  );
  const edit = fc.tuple(fc.nat(), fc.nat(12), change);
  return fc.tuple(sound, fc.array(edit, { maxLength: 3 })).map(([original, edits]) =>
    edits.reduce((whole, [place, length, apply]) => {
      const start = place % (whole.length + 1);
      return whole.slice(0, start) + apply(whole.slice(start, start + length)) + whole.slice(start + length);
    }, original),
  );
}
