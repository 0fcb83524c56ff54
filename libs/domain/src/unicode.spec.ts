import fc from 'fast-check';
import { normalForm } from './unicode';

const FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'] as const;

/** Every character, of any plane, whose decomposition starts with a mark that can be moved. */
const MOVABLE = Array.from({ length: 0x110000 }, (_, point) => String.fromCodePoint(point)).filter(
  (each) => {
    const [first] = each.normalize('NFKD');
    return [`${first}\u0334`, `\u0345${first}`].some((pair) => pair.normalize('NFD') !== pair);
  },
);

afterEach(() => jest.restoreAllMocks());

it('gives what the engine gives, so that stored hashes and digests still match', () => {
  const mark = fc.oneof(
    { weight: 10, arbitrary: fc.constantFrom(...MOVABLE) },
    // These compose, decompose, or are marks that nothing moves past.
    fc.constantFrom(...'\u0301\u0323\u0308\u0344\u0f73\uff9e\u034f\u0bc6\u0bbe\u0ddd\ufe0f'),
  );
  const base = fc.constantFrom('', 'a', 'ệ', 'ᾂ', 'ｶ', '한', '\ufdfa', '\ud800', '😀');
  const cluster = fc.tuple(base, fc.string({ unit: mark, maxLength: 120, size: 'max' }));
  const agrees = fc.property(fc.array(cluster, { maxLength: 4 }), (clusters) => {
    const text = clusters.flat().join('');
    for (const form of FORMS) expect(normalForm(text, form)).toBe(text.normalize(form));
  });
  fc.assert(agrees, { seed: 2026, numRuns: 500 });
});

it.each([
  ['NFC', 'NFD'],
  ['NFKC', 'NFKD'],
] as const)('leaves the engine no mark to move for %s, of all that there are', (form, apart) => {
  const text = [...MOVABLE, ...[...MOVABLE].reverse()].join('');
  const expected = text.normalize(apart);
  const engine = jest.spyOn(String.prototype, 'normalize');
  normalForm(text, form);
  expect(engine.mock.contexts.at(-1)).toBe(expected);
});
