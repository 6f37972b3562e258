import { inspect } from 'node:util';

export interface Finding {
  readonly kind: string;
  readonly input: string;
}

/** Faults are of one kind if the same code throws the same words. */
export function kindOf(error: unknown): string {
  if (!(error instanceof Error)) return `Thrown: ${error}`;
  const [words] = error.message.replace(/\d+/g, 'N').split(/[:\n]/);
  const callers = [...(error.stack ?? '').matchAll(/^ +at (\S+) \(file:/gm)].map(([, name]) => name);
  return `${error.name}: ${words.slice(0, 60)} (${[...new Set(callers)].slice(0, 2).join(' < ')})`;
}

/** Long repeats are written as «piece × times». */
export function show(input: unknown): string {
  const whole = inspect(input, { depth: null, compact: true, breakLength: Infinity, maxStringLength: null });
  return whole.replace(/(.{1,48}?)\1{50,}/gs, (run, piece) => `«${piece} × ${run.length / piece.length}»`);
}

export class Findings {
  readonly #kinds = new Map<string, { count: number; shortest: string }>();

  get size(): number {
    return this.#kinds.size;
  }

  /** Whether it is the first of its kind. */
  add({ kind, input }: Finding): boolean {
    const { count = 0, shortest = input } = this.#kinds.get(kind) ?? {};
    this.#kinds.set(kind, { count: count + 1, shortest: input.length < shortest.length ? input : shortest });
    return count === 0;
  }

  lines(): string[] {
    return [...this.#kinds].map(([kind, { count, shortest }]) => `  ${count} × ${kind}\n      ${shortest}`);
  }
}
