import { execFileSync, spawnSync } from 'node:child_process';

/** Python's parsers share no code with Slipway's writers. */
export const pythonHas = (module: string) => spawnSync('python3', ['-c', `import ${module}`]).status === 0;

/** The value of an expression over `text`, for each of the texts. */
export function inPython(module: string, expression: string, texts: readonly string[]) {
  const script = `import json, sys, ${module}\nprint(json.dumps([${expression} for text in json.load(sys.stdin.buffer)]))`;
  return JSON.parse(execFileSync('python3', ['-c', script], { input: JSON.stringify(texts), encoding: 'utf8' }));
}
