/** The letters a to z, and the edge of a word. */
const SIGNS = 27;
/** The weights of the trigram, bigram and single-letter models. */
const WEIGHTS = [0.6, 0.3, 0.1];

/** Numbers each trigram of a word in base 27, up to the one that includes the word's end. */
export function trigramsOf(word: string): number[] {
  let trigram = 0;
  const signs = [...Array.from(word, (letter) => parseInt(letter, 36) - 9), 0];
  return signs.map((sign) => (trigram = (trigram * SIGNS + sign) % SIGNS ** 3));
}

/** How surprising each trigram's last sign is among these words, in tenths of a bit. */
export function trigramCosts(words: readonly string[]): number[] {
  const seen = words.flatMap(trigramsOf);
  const models = WEIGHTS.map((weight, shorter) => {
    const size = SIGNS ** (3 - shorter);
    const counts = new Array<number>(size).fill(1);
    for (const trigram of seen) counts[trigram % size] = (counts[trigram % size] ?? 0) + 1;
    return counts.map((count, at) => {
      const rivals = counts.slice(at - (at % SIGNS), at - (at % SIGNS) + SIGNS);
      return (weight * count) / rivals.reduce((sum, each) => sum + each);
    });
  });
  return Array.from({ length: SIGNS ** 3 }, (_, trigram) => {
    const chance = models.reduce((sum, model) => sum + (model[trigram % model.length] ?? 0), 0);
    return Math.round(-10 * Math.log2(chance));
  });
}
