import { distance } from 'fastest-levenshtein';

/** A mend that names the candidate nearest to a mistyped word, if one is near enough. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let limit = Math.max(2, Math.floor(word.length / 3));
  for (const candidate of candidates) {
    const gap = distance(word.toLowerCase(), candidate.toLowerCase());
    if (gap <= limit && gap < word.length) [nearest, limit] = [candidate, gap - 1];
  }
  return nearest && `Did you mean '${nearest}'?`;
}
