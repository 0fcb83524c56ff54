import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;

export function isAddressRange(value: string): boolean {
  const [address = ''] = value.split('/');
  // `isIP` is strict, where the parser would also take `10` and `0x7f.1`.
  return (
    isIP(address) !== 0 && (address === value ? ipaddr.isValid(value) : ipaddr.isValidCIDR(value))
  );
}

export function inRanges(address: string, ranges: readonly string[]): boolean {
  if (!isIP(address)) return false;
  // An IPv4 caller on a dual-stack socket arrives as `::ffff:a.b.c.d`.
  const caller = ipaddr.process(address);
  return ranges.some((range) => {
    const [base, bits] = parseRange(range);
    return caller.kind() === base.kind() && caller.match(base, bits);
  });
}

/** Finds the narrowest range that holds an address, with one look-up for each length of prefix. */
export class RangeTable<Owner> {
  private readonly owners = new Map<string, Owner>();
  private readonly longestFirst: number[];

  /** A range that is given twice belongs to its first owner. */
  constructor(ranges: readonly (readonly [range: string, owner: Owner])[]) {
    const lengths = new Set<number>();
    for (const [range, owner] of ranges) {
      const [base, bits] = parseRange(range);
      const prefix = digitsOf(base).slice(0, 1 + bits);
      lengths.add(prefix.length);
      if (!this.owners.has(prefix)) this.owners.set(prefix, owner);
    }
    this.longestFirst = [...lengths].sort((a, b) => b - a);
  }

  ownerOf(address: string): Owner | undefined {
    if (!isIP(address)) return undefined;
    const digits = digitsOf(ipaddr.process(address));
    const length = this.longestFirst.find((each) => this.owners.has(digits.slice(0, each)));
    return length === undefined ? undefined : this.owners.get(digits.slice(0, length));
  }
}

function parseRange(range: string): [base: Address, bits: number] {
  if (range.includes('/')) return ipaddr.parseCIDR(range);
  const address = ipaddr.process(range);
  return [address, address.toByteArray().length * 8];
}

/** Writes an address as its IP version, `4` or `6`, followed by its bits. */
function digitsOf(address: Address): string {
  const bytes = address.toByteArray().map((byte) => byte.toString(2).padStart(8, '0'));
  return (address.kind() === 'ipv4' ? '4' : '6') + bytes.join('');
}

/** One IPv6 subscriber holds a whole /64, so that is what counts as one address. */
export function networkOf(address: string): string {
  if (!isIP(address)) return 'unknown';
  return ipaddr.process(address).toByteArray().slice(0, 8).join('.');
}
