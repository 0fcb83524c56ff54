import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

/** An address, or a range in CIDR notation. */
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
    const [base, bits] = range.includes('/')
      ? ipaddr.parseCIDR(range)
      : [ipaddr.process(range), undefined];
    return (
      caller.kind() === base.kind() && caller.match(base, bits ?? base.toByteArray().length * 8)
    );
  });
}

/** One IPv6 subscriber holds a whole /64, so that is what counts as one address. */
export function networkOf(address: string): string {
  if (!isIP(address)) return 'unknown';
  return ipaddr.process(address).toByteArray().slice(0, 8).join('.');
}
