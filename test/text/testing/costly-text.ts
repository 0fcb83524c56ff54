import { runInThisContext } from 'node:vm';
import fc from 'fast-check';

/** The marks that the texts below decompose into, by rising combining class. */
const MARKS = [...'\u0334\u3099\u0f71\u0f72\u0323\u0301\u0345'];

/** The second of each pair belongs before the first. Some are marks only once they are decomposed. */
const OUT_OF_ORDER = ['\u0301\u0323', '\u0345\u0334', '\u0301\uff9e', '\u0f73\u0f73'];

/** Makes a text of at most so many UTF-16 units, and of at most so many bytes. */
export type Costly = (units: number, bytes?: number) => string;

/** Two long runs of marks in the wrong order. Spaces split them only until the spaces are removed. */
export const costlyText = fc
  .record({
    marks: fc.constantFrom(...OUT_OF_ORDER),
    start: fc.constantFrom('a', 'Z9-', 'a@', '\ufdfa'),
    gap: fc.constantFrom('', '', ' '),
  })
  .map(({ marks, start, gap }) => costly(marks, start, gap));

export function costly(marks = OUT_OF_ORDER[0], start = 'a', gap = ''): Costly {
  const [first, second] = Array.from(marks, (mark) => mark.repeat(4) + gap);
  const make: Costly = (units, bytes = Infinity) => {
    const byUnits = (units - start.length) / (first + second).length;
    const count = Math.floor(Math.min(byUnits, (bytes - 3) / Buffer.byteLength(first + second)));
    return start + first.repeat(count) + second.repeat(count);
  };
  return Object.assign(make, { toString: () => escape(start + first + second) });
}

/**
 * The steps that the service's normalising takes during an action: one for each character, and one
 * for each pair of marks that the engine has to swap.
 */
export async function stepsOf(action: () => Promise<unknown>) {
  // The service runs outside jest's sandbox, which has a String of its own.
  const prototype = runInThisContext('String.prototype');
  const { normalize } = prototype;
  const texts: [string, string][] = [];
  prototype.normalize = function (form = 'NFC') {
    texts.push([String(this), form]);
    return normalize.call(this, form);
  };
  try {
    await action();
  } finally {
    prototype.normalize = normalize;
  }
  return texts.reduce((sum, [text, form]) => sum + text.length + swapsIn(text, form), 0);
}

function swapsIn(text: string, form: string) {
  const marks = form.startsWith('NFK') ? text.replaceAll('\uff9e', '\u3099') : text;
  const before = MARKS.map(() => 0);
  let swaps = 0;
  for (const mark of marks.replaceAll('\u0f73', '\u0f71\u0f72')) {
    const own = MARKS.indexOf(mark);
    if (own < 0) before.fill(0);
    else before[own] += 1;
    for (let later = own + 1; later < before.length; later++) swaps += before[later];
  }
  return swaps;
}
