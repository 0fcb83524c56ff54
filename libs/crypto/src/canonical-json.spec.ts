import canonicalize from 'canonicalize';
import fc from 'fast-check';
import { canonicalJson } from './canonical-json';

const library = canonicalize as unknown as (value: unknown) => string;

describe('canonical JSON', () => {
  it.each([
    ['{"b":[{"d":1,"c":2}],"a":null}', '{"a":null,"b":[{"c":2,"d":1}]}'],
    ['{"a":{"9":1,"10":2}}', '{"a":{"10":2,"9":1}}'],
    ['{"a":1,"__proto__":{"b":2}}', '{"__proto__":{"b":2},"a":1}'],
    ['{"toJSON":1,"constructor":2}', '{"constructor":2,"toJSON":1}'],
  ])('writes %s as %s', (given, canonical) => {
    expect(canonicalJson(JSON.parse(given))).toBe(canonical);
  });

  it('refuses a number that JSON cannot hold, where null would hash as another value', () => {
    expect(() => canonicalJson(JSON.parse('{"a":[1e999]}'))).toThrow();
  });

  it.each([
    ['plain', fc.stringMatching(/^[a-z][a-zA-Z]{0,3}$/)],
    ['any', fc.oneof(fc.string({ unit: 'binary' }), fc.nat(20).map(String))],
  ])('agrees with the library on values with %s keys', (_, key) => {
    const leaves = [
      fc.string({ unit: 'binary' }),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.constantFrom(true, null, undefined, new Date(0)),
    ];
    fc.assert(
      fc.property(fc.object({ key, values: leaves }), (value) => {
        expect(canonicalJson(value)).toBe(library(value));
      }),
      { numRuns: 300 },
    );
  });
});
