import { Readable } from 'node:stream';
import fc from 'fast-check';
import { splitLines } from './lines';

describe('splitLines', () => {
  it('gives the same lines wherever the chunks end', async () => {
    const chunk = fc.string({ unit: fc.constantFrom('a', '\r', '\n'), maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(fc.array(chunk), async (chunks) => {
        const lines = [];
        for await (const some of splitLines(Readable.from([...chunks, 'end']))) lines.push(...some);
        expect(lines).toEqual(`${chunks.join('')}end`.split(/\r\n|\r|\n/));
      }),
      { seed: 7 },
    );
  });

  it('stops at a line that never ends', async () => {
    const lines = splitLines(Readable.from(Array(17).fill('x'.repeat(2 ** 20))));
    await expect(lines.next()).rejects.toThrow('Line 1 is longer than 16 MiB');
  });
});
