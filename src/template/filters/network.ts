import { createRequire } from 'node:module';
import { isIP } from 'node:net';
import { str } from '../python/str.ts';
import { isInt } from '../python/types.ts';
import type { Value } from '../value.ts';

const load = createRequire(import.meta.url);
const ipaddr = (): typeof import('ipaddr.js') => load('ipaddr.js');

/** An IP address with a prefix length, which is the whole address when none was written. */
export class Network {
  constructor(
    readonly address: bigint,
    readonly bits: 32 | 128,
    readonly prefix: number = bits,
  ) {}

  static parse(value: Value): Network | undefined {
    if (typeof value !== 'string' && !isInt(value)) return undefined;
    const [host = '', mask, ...rest] = str(value).split('/');
    const bare = Network.#parseHost(host);
    if (!bare || rest.length > 0) return undefined;
    if (mask === undefined) return bare;
    const prefix =
      isIP(mask) === 4 ? ipaddr().IPv4.parse(mask).prefixLengthFromSubnetMask() : Number(/^\d+$/.exec(mask)?.[0]);
    return prefix !== null && prefix <= bare.bits ? bare.within(prefix) : undefined;
  }

  static #parseHost(host: string): Network | undefined {
    if (/^\d{1,38}$/.test(host)) return new Network(BigInt(host), BigInt(host) < 2n ** 32n ? 32 : 128);
    if (!isIP(host)) return undefined;
    const bytes = Buffer.from(ipaddr().parse(host).toByteArray());
    return new Network(BigInt(`0x${bytes.toString('hex')}`), bytes.length === 4 ? 32 : 128);
  }

  get version(): number {
    return this.bits === 32 ? 4 : 6;
  }

  get size(): bigint {
    return 1n << BigInt(this.bits - this.prefix);
  }

  get first(): bigint {
    return this.address - (this.address % this.size);
  }

  get last(): bigint {
    return this.first + this.size - 1n;
  }

  /** What the address is set aside for, such as 'private' or 'loopback'; 'unicast' when it is public. */
  get purpose(): string {
    return ipaddr().parse(this.text()).range();
  }

  within(prefix: number): Network {
    return new Network(this.address, this.bits, prefix);
  }

  covers(other: Network): boolean {
    return this.bits === other.bits && this.first <= other.first && other.last <= this.last;
  }

  /** The address at this index, counted from the end when negative. */
  nth(index: bigint): bigint | undefined {
    if (index >= this.size || index < -this.size) return undefined;
    return index < 0n ? this.last + 1n + index : this.first + index;
  }

  text(address = this.address): string {
    return ipaddr()
      .fromByteArray([...Buffer.from(address.toString(16).padStart(this.bits / 4, '0'), 'hex')])
      .toString();
  }

  cidr(address = this.address): string {
    return `${this.text(address)}/${this.prefix}`;
  }
}
