import fc from 'fast-check';
import { NameIndex } from './name-index';

describe('FirstLines', () => {
  it('finds the first line of a name in any letter case', () => {
    const name = fc.string({ unit: fc.constantFrom(...'abcAB'), maxLength: 3 });
    fc.assert(
      fc.property(fc.array(name, { minLength: 1, size: 'medium' }), (names) => {
        const table = new NameIndex(names.length);
        names.forEach((name, index) => {
          const first = names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
          expect(table.claim(name, index + 1)).toBe(first < index ? first + 1 : undefined);
        });
      }),
      { seed: 7 },
    );
  });

  it('stops when there are more names than were counted', () => {
    const table = new NameIndex(1);
    table.claim('ada', 1);
    expect(() => table.claim('bo', 2)).toThrow('The file grew');
  });
});
