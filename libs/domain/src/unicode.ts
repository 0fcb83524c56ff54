export type NormalForm = 'NFC' | 'NFD' | 'NFKC' | 'NFKD';

/**
 * More marks in a row than any writing uses (Unicode Standard Annex 15, section 13). The two
 * half-width kana signs are letters, but their compatibility forms are marks.
 */
const LONG_RUN = /[\p{M}\uff9e\uff9f]{31,}/gu;

/** The marks of the lowest and of the highest combining class. */
const [FIRST_MARK, LAST_MARK] = ['\u0334', '\u0345'];

/** Every character with a combining class is in the first two planes. */
const PLANES_WITH_MARKS_END = 0x20000;

let knownRanks: ReadonlyMap<string, number> | undefined;

/**
 * Gives exactly what `text.normalize(form)` gives, and is to be used in its place.
 *
 * The engine puts a run of combining marks in order by insertion, so its work grows with the square
 * of the run's length, and one request could stall the service for seconds. Here a long run is sorted
 * first, which leaves the engine nothing to move. Refusing or cutting such a run would be simpler,
 * but a stored hash may be of a password that holds one.
 */
export function normalForm(text: string, form: NormalForm): string {
  const decomposition = form.startsWith('NFK') ? 'NFKD' : 'NFD';
  return text.replace(LONG_RUN, (run) => inCanonicalOrder(run, decomposition)).normalize(form);
}

function inCanonicalOrder(run: string, decomposition: NormalForm): string {
  const ranks = (knownRanks ??= rankMarks());
  const partsOf = new Map([...new Set(run)].map((mark) => [mark, mark.normalize(decomposition)]));
  let ordered = '';
  let byRank: string[] = [];
  for (const mark of run) {
    for (const part of partsOf.get(mark) ?? mark) {
      const rank = ranks.get(part);
      if (rank) {
        byRank[rank] = (byRank[rank] ?? '') + part;
      } else {
        // No mark moves past a character that has no combining class.
        ordered += byRank.join('') + part;
        byRank = [];
      }
    }
  }
  return ordered + byRank.join('');
}

/**
 * Numbers the combining classes from 1, in their order. JavaScript does not tell a character's class,
 * so we watch which marks the engine swaps. The result then always fits its version of Unicode.
 */
function rankMarks(): Map<string, number> {
  const swaps = (a: string, b: string): boolean => (a + b).normalize('NFD') !== a + b;
  const marks: string[] = [];
  for (let point = 0; point < PLANES_WITH_MARKS_END; point++) {
    const mark = String.fromCodePoint(point);
    if (!/\p{M}/u.test(mark) || mark.normalize('NFD') !== mark) continue;
    if (swaps(mark, FIRST_MARK) || swaps(LAST_MARK, mark)) marks.push(mark);
  }
  marks.sort((a, b) => Number(swaps(a, b)) - Number(swaps(b, a)));

  const ranks = new Map<string, number>();
  let [rank, previous] = [1, FIRST_MARK];
  for (const mark of marks) {
    if (swaps(mark, previous)) rank += 1;
    ranks.set(mark, rank);
    previous = mark;
  }
  return ranks;
}
