import { createHash, randomBytes } from 'node:crypto';
import type { Value } from '../value.ts';
import { str } from './str.ts';
import { isInt } from './types.ts';

const N = 624;
const M = 397;

/** The Mersenne Twister, seeded as Python seeds it, so that a seed picks what it picks under Ansible. */
export class Random {
  readonly #state = new Uint32Array(N);
  #index = 0;

  constructor(seed: Value) {
    const key = wordsOf(seed);
    this.#state[0] = 19650218;
    for (let i = 1; i < N; i++) this.#state[i] = this.#spread(i - 1, 1812433253) + i;
    let i = 1;
    const mix = (factor: number, addend: number) => {
      this.#state[i] = (this.#at(i) ^ this.#spread(i - 1, factor)) + addend;
      if (++i === N) [this.#state[0], i] = [this.#at(N - 1), 1];
    };
    for (let k = 0; k < Math.max(N, key.length); k++) mix(1664525, (key[k % key.length] ?? 0) + (k % key.length));
    for (let k = 1; k < N; k++) mix(1566083941, -i);
    this.#state[0] = 0x80000000;
  }

  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    const bits = limit.toString(2).length;
    for (;;) {
      const low = this.#next() >>> Math.max(32 - bits, 0);
      const pick = bits > 32 ? low + (this.#next() >>> (64 - bits)) * 2 ** 32 : low;
      if (pick < limit) return pick;
    }
  }

  #at(index: number): number {
    return this.#state[index % N] ?? 0;
  }

  #spread(index: number, factor: number): number {
    return Math.imul(this.#at(index) ^ (this.#at(index) >>> 30), factor);
  }

  #next(): number {
    const i = this.#index++ % N;
    const joined = (this.#at(i) & 0x80000000) | (this.#at(i + 1) & 0x7fffffff);
    let y = this.#at(i + M) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    this.#state[i] = y;
    y ^= y >>> 11;
    y ^= (y << 7) & 0x9d2c5680;
    y ^= (y << 15) & 0xefc60000;
    return (y ^ (y >>> 18)) >>> 0;
  }
}

/** The seed as one big number, in 32-bit words from the lowest. */
function wordsOf(seed: Value): number[] {
  const bytes = seed === null ? randomBytes(32) : Buffer.from(str(seed));
  const hex = bytes.toString('hex') + createHash('sha512').update(bytes).digest('hex');
  let rest = BigInt(isInt(seed) ? String(seed).replace('-', '') : `0x${hex}`);
  const words: number[] = [];
  do {
    words.push(Number(rest & 0xffffffffn));
    rest >>= 32n;
  } while (rest > 0n);
  return words;
}
