import fc from 'fast-check';
import ipaddr from 'ipaddr.js';
import { inRanges, RangeTable } from './addresses';

afterEach(() => jest.restoreAllMocks());

it('finds the narrowest range that holds an address, and of equal ones the first', () => {
  const byte = fc.constantFrom(0, 1, 128, 255);
  const v4 = fc.tuple(byte, byte).map(([a, b]) => `10.${a}.0.${b}`);
  const v6 = fc.tuple(byte, byte).map(([a, b]) => `a00:${a}::${b}`);
  const address = fc.oneof(
    v4,
    v6,
    v4.map((each) => `::ffff:${each}`),
  );
  const range = fc.oneof(
    address.map((text) => ({ text, hostBits: 0 })),
    fc.tuple(v4, fc.nat(32)).map(([base, n]) => ({ text: `${base}/${n}`, hostBits: 32 - n })),
    fc.tuple(v6, fc.nat(128)).map(([base, n]) => ({ text: `${base}/${n}`, hostBits: 128 - n })),
  );
  const agrees = fc.property(fc.array(range), address, (ranges, caller) => {
    const table = new RangeTable(ranges.map((each) => [each.text, each] as const));
    const holding = ranges.filter(({ text }) => inRanges(caller, [text]));
    expect(table.ownerOf(caller)).toBe(holding.sort((a, b) => a.hostBits - b.hostBits)[0]);
  });
  fc.assert(agrees, { seed: 2026, numRuns: 1000 });
});

it('does not go through the ranges to find an owner', () => {
  const table = new RangeTable(
    Array.from({ length: 5000 }, (_, nth) => [`10.${nth >> 8}.${nth % 256}.0/24`, nth] as const),
  );
  const parse = jest.spyOn(ipaddr, 'parseCIDR');
  const lookUp = jest.spyOn(table['owners'], 'has');
  expect(['192.0.2.1', '10.1.2.3', ''].map((each) => table.ownerOf(each))).toEqual([
    undefined,
    258,
    undefined,
  ]);
  expect(parse).not.toHaveBeenCalled();
  expect(lookUp).toHaveBeenCalledTimes(2);
});
