const CAPACITY = 10_000;

/** Remembers the results of a pure function, and starts afresh when it holds too many. */
export function memoize<T>(compute: (key: string) => T): (key: string) => T {
  const results = new Map<string, T>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined) return known;
    if (results.size >= CAPACITY) results.clear();
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}
