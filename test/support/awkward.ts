import fc from 'fast-check';

const PIECES = [
  ...['a', 'Z', '0', ' ', '  ', '\t', '\n', "'", '"', '\\', '\\n', '-', '--', '-n', '*', '?', '[a]', '%s', '%', '!'],
  ...['$(touch ran)', '`touch ran`', '$UNSET', ';', '&', '|', '<b>', '>', '#', ' #', ': ', '=', ',', ']]>', '```'],
  ...['é', '日本', '😀', '\u00a0'],
];

/** Text that means something to a shell, a format or a program's options. It can be the name of a file. */
export const awkward = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 6 });

/** The same, with control characters and the marks that terminals and parsers obey. */
export const unruly = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...PIECES),
    fc.constantFrom('\x1b[2J', '\x1b]0;title\x07', '\x9b', '\r', '\b', '\x7f', '\x85', '\u2028', '\u202e', '\ufeff'),
  ),
  minLength: 1,
  maxLength: 6,
});

/** Checks a property, the same way each time. Shrinking is left out, as most of these start programs. */
export function holdsFor<Each>(values: fc.Arbitrary<Each>, numRuns: number, check: (value: Each) => unknown) {
  const property = fc.asyncProperty(values, async (value) => void (await check(value)));
  return fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
}
