import { Readable } from 'node:stream';
import { print, printList } from './output';

let written: string;
beforeEach(() => {
  written = '';
  jest.spyOn(process.stdout, 'write').mockImplementation((text) => Boolean((written += text)));
});
afterEach(() => jest.restoreAllMocks());

const STEERING = 'a\x1b[2J\x9b\r\n\u2028\u202e\u2066密';

it('lets no text steer the terminal, and loses none of it in JSON', async () => {
  await print({}, {}, STEERING);
  expect(written).toBe('a?[2J??????密\n');
  written = '';
  await print({ json: true }, { text: STEERING });
  expect(written).toMatch(/^[ -~密]+\n$/);
  expect(JSON.parse(written)).toEqual({ text: STEERING });
});

it.each([1, 1000, 1001, 2500])('prints each of %i rows once, under one header', async (length) => {
  const numbers = Array.from({ length }, (_, index) => index);
  await printList<number>({}, Readable.from(numbers), { NUMBER: (each) => each });
  expect(written).toBe(`NUMBER\n${numbers.join('\n')}\n`);
});
