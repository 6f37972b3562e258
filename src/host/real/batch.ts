/** Keeps a command line well under any system's limit. */
const MOST_KEYS = 256;

/** Turns a read of many keys into a read of one key that shares its trip with those asked for at the same moment. */
export function batched<Result>(
  readAll: (keys: string[]) => Promise<ReadonlyMap<string, Result | Error>>,
): (key: string) => Promise<Result | undefined> {
  let open: { keys: Set<string>; results: ReturnType<typeof readAll> } | undefined;

  function start(): NonNullable<typeof open> {
    const keys = new Set<string>();
    const results = new Promise((resolve) => setImmediate(resolve)).then(() => {
      if (open?.keys === keys) open = undefined;
      return readAll([...keys]);
    });
    return { keys, results };
  }

  return async (key) => {
    if (!open || open.keys.size >= MOST_KEYS) open = start();
    open.keys.add(key);
    const result = (await open.results).get(key);
    if (result instanceof Error) throw result;
    return result;
  };
}
