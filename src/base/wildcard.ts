export const hasWildcard = (text: string) => /[*?[]/.test(text);

/** A star, or the test of one character. */
type Step = '*' | ((character: string) => boolean);

/**
 * A shell's `*`, `?` and `[set]`, over text that is not a path. Any other character stands for itself.
 * It is no RegExp, since that would take exponential time over a pattern with many stars.
 */
export function wildcardTest(pattern: string): (text: string) => boolean {
  const steps = stepsOf([...pattern]);
  return (text) => {
    const characters = [...text];
    let lastStar: { next: number; at: number } | undefined;
    let next = 0;
    for (let at = 0; at < characters.length; ) {
      const step = steps[next++];
      if (step === '*') lastStar = { next, at };
      else if (step?.(characters[at] ?? '')) at++;
      else if (lastStar) [next, at] = [lastStar.next, ++lastStar.at];
      else return false;
    }
    return steps.slice(next).every((step) => step === '*');
  };
}

export function matchesWildcard(text: string, pattern: string): boolean {
  return hasWildcard(pattern) ? wildcardTest(pattern)(text) : text === pattern;
}

function stepsOf(pattern: readonly string[]): Step[] {
  const steps: Step[] = [];
  const lastClose = pattern.lastIndexOf(']');
  for (let at = 0; at < pattern.length; at++) {
    const own = pattern[at];
    const isNegated = pattern[at + 1] === '!';
    const first = at + (isNegated ? 2 : 1);
    if (own === '[' && first < lastClose) {
      // A bracket that comes first is a member.
      at = pattern.indexOf(']', first + 1);
      const ranges = [
        ...pattern
          .slice(first, at)
          .join('')
          .matchAll(/(.)(?:-(.))?/gsu),
      ];
      steps.push(
        (character) => isNegated !== ranges.some(([, from = '', to = from]) => from <= character && character <= to),
      );
    } else steps.push(own === '*' ? own : (character) => own === '?' || character === own);
  }
  return steps;
}
