import ipaddr from 'ipaddr.js';

/** An IPv4 range. */
export class Subnet {
  readonly first: number;
  readonly size: number;

  constructor(
    address: number,
    readonly prefix: number,
  ) {
    this.size = 2 ** (32 - prefix);
    this.first = address - (address % this.size);
  }

  /** Reads `10.244.0.0/16`, or an address as a range of one. */
  static parse(text: string): Subnet | undefined {
    const cidr = text.includes('/') ? text : `${text}/32`;
    if (!ipaddr.IPv4.isValidCIDRFourPartDecimal(cidr)) return undefined;
    const [address, prefix] = ipaddr.IPv4.parseCIDR(cidr);
    return new Subnet(Buffer.from(address.octets).readUInt32BE(), prefix);
  }

  contains(other: Subnet): boolean {
    return other.first >= this.first && other.first + other.size <= this.first + this.size;
  }

  overlaps(other: Subnet): boolean {
    return this.contains(other) || other.contains(this);
  }

  toString(): string {
    return `${[24, 16, 8, 0].map((shift) => (this.first >>> shift) & 255).join('.')}/${this.prefix}`;
  }
}
