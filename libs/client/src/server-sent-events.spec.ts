import { Readable } from 'node:stream';
import { createParser } from 'eventsource-parser';
import fc from 'fast-check';
import { messagesOf } from './server-sent-events';

const line = fc.tuple(
  fc.constantFrom('', '', '', 'data', 'data:', 'data: 密码', 'data:  a\u2028b', 'database: x'),
  fc.constantFrom('', '', '\nid: 7', '\nevent: start', '\n: alive', '\nretry: 5'),
  fc.constantFrom('\n', '\r', '\r\n'),
);

it('reads what an established parser reads, wherever the bytes are split', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(line, { size: 'medium' }), fc.nat(8), async (lines, extra) => {
      const text = `${lines.flat().join('')}data: cut off`;
      const expected: object[] = [];
      createParser({ onEvent: (message) => expected.push(message) }).feed(text);

      const bytes = Buffer.from(text);
      const chunks = [];
      for (let at = 0; at < bytes.length; at += extra + 1)
        chunks.push(bytes.subarray(at, at + extra + 1));
      const read = [];
      for await (const messages of messagesOf(Readable.from(chunks))) read.push(...messages);
      expect(read).toEqual(expected);
    }),
  );
});
