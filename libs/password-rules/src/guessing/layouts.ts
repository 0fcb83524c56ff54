import { CHARACTERS } from '../tables/characters';
import type { Keyboard } from '../tables/tables';

/** Characters in an order that fingers or memory follow. */
export interface Layout {
  /** The direction from one character to the next; undefined unless they are neighbours. */
  step(from: string, to: string): number | undefined;
  /** The shortest walk with turns that is unlikely to be chance. */
  readonly shortestZigzag: number;
}

const { qwerty, qwertz, azerty, jcuken, keypad } = CHARACTERS.keyboards;

function keyboard(graph: Keyboard, shortestZigzag: number): Layout {
  const steps = new Map<string, Map<string, number>>();
  for (const [from, neighbours] of Object.entries(graph)) {
    const directions = neighbours.flatMap((key, direction) =>
      Array.from(key ?? '', (to) => [to, direction] as const),
    );
    steps.set(from, new Map(directions));
  }
  return { step: (from, to) => steps.get(from)?.get(to), shortestZigzag };
}

/** An alphabet is a keyboard of one row, where no turn counts. */
function sequence(...rows: string[]): Layout {
  const graph: Record<string, (string | null)[]> = {};
  for (const row of rows) {
    Array.from(row).forEach((char, index, chars) => {
      const around = [chars[index - 1] ?? null, chars[index + 1] ?? null];
      for (const form of [char, char.toUpperCase()]) {
        graph[form] = around.map((key) => key && key + key.toUpperCase());
      }
    });
  }
  return keyboard(graph, Infinity);
}

export const LAYOUTS: readonly Layout[] = [
  keyboard(qwerty, 4),
  keyboard(qwertz, 4),
  keyboard(azerty, 4),
  keyboard(jcuken, 6),
  // Nearly half of all pairs of digits are neighbours on the keypad.
  keyboard(keypad, 7),
  sequence(
    'abcdefghijklmnopqrstuvwxyz',
    '0123456789',
    'абвгдежзийклмнопрстуфхцчшщъыьэюя',
    'αβγδεζηθικλμνξοπρστυφχψω',
    '一二三四五六七八九十',
    'あいうえおかきくけこさしすせそ',
    '가나다라마바사아자차카타파하',
  ),
  sequence('13579', '02468'),
];

const UNSHIFTED = new Map(
  Object.values(qwerty)
    .flat()
    .map((key) => [key?.charAt(1), key?.charAt(0)]),
);

/** The character on the same QWERTY key, so that `!@#` repeats `123`. */
export function withoutShift(char: string): string {
  return UNSHIFTED.get(char) ?? char;
}
