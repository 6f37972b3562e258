// Thousands of hosts often get the same long text, such as a table with a line for each of them. Work on it that is
// repeated for each host grows with the square of the fleet, so these do it once.

/** Shorter text is quicker to work on than to remember. */
export const LONG_TEXT = 2048;
const MOST_TEXTS = 8;

/** A pure function of text that remembers its results for the last few long texts. */
export function oncePerText<Result>(work: (text: string) => Result): (text: string) => Result {
  const recent: { text: string; result: Result }[] = [];
  return (text) => {
    if (text.length < LONG_TEXT) return work(text);
    const known = recent.find((each) => each.text === text);
    if (known) return known.result;
    const result = work(text);
    if (recent.unshift({ text, result }) > MOST_TEXTS) recent.pop();
    return result;
  };
}

/** A pure function of bytes that remembers its result for as long as a long buffer lives. Nothing may write to it. */
export function oncePerBuffer<Result>(work: (bytes: Buffer) => Result): (bytes: Buffer) => Result {
  const results = new WeakMap<Buffer, { result: Result }>();
  return (bytes) => {
    if (bytes.length < LONG_TEXT) return work(bytes);
    const known = results.get(bytes) ?? { result: work(bytes) };
    results.set(bytes, known);
    return known.result;
  };
}
