import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readMasterKey } from './master-key';

const folder = mkdtempSync(join(tmpdir(), 'passledger-key-'));
afterAll(() => rmSync(folder, { recursive: true }));

const key = randomBytes(32);

it.each([
  ['base64', Buffer.from(`${key.toString('base64')}\n`)],
  ['hex', Buffer.from(key.toString('hex').toUpperCase())],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${key.toString('base64')}\r\n`)],
  ['UTF-16', Buffer.from(`\ufeff${key.toString('base64')}\r\n`, 'utf16le')],
])('reads a key in %s', (name, bytes) => {
  writeFileSync(join(folder, name), bytes);
  expect(readMasterKey(join(folder, name))).toEqual(key);
});
