import fc from 'fast-check';
import { ROOT, WordGraph } from './word-graph';

describe('a word graph', () => {
  const word = fc.string({ unit: fc.constantFrom('a', 'b', '密', '🌲'), maxLength: 4 });
  const entries = fc.array(fc.tuple(word, fc.integer({ min: 1, max: 3 })), { maxLength: 60 });

  it('holds its words with their numbers and no others, also when read back', () => {
    fc.assert(
      fc.property(entries, fc.array(word), (list, others) => {
        const map = new Map(list);
        const graph = WordGraph.fromBytes(WordGraph.of(map).toBytes());
        for (const text of [...map.keys(), ...others]) {
          expect(graph.valueAt(graph.follow(ROOT, text))).toBe(map.get(text) ?? 0);
        }
      }),
      { seed: 13 },
    );
  });
});
