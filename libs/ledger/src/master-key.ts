import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { MASTER_KEY_BYTES } from '@passledger/crypto';
import { StartError, writeFileDurably } from '@passledger/storage';

/** The file holds 32 bytes in base64 or hex. Undefined when there is no file. */
export function readMasterKey(
  path: string,
  setting = 'PASSLEDGER_MASTER_KEY_FILE',
): Buffer | undefined {
  let text: string;
  try {
    const bytes = readFileSync(path);
    // Windows PowerShell writes redirected output as UTF-16.
    text = bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').trim();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === 'ENOENT') return undefined;
    throw new StartError(`The master key (${setting}) cannot be read: ${message}`);
  }
  if (/^[0-9a-f]{64}$/i.test(text)) return Buffer.from(text, 'hex');
  if (/^[\w+/-]{43}=?$/.test(text)) return Buffer.from(text, 'base64');
  throw new StartError(
    `${path} (${setting}) is not a master key: it must hold 32 bytes in base64 or hex.`,
  );
}

export function createMasterKey(path: string): Buffer {
  const key = randomBytes(MASTER_KEY_BYTES);
  try {
    writeMasterKey(path, key);
  } catch (cause) {
    const { message } = cause as Error;
    throw new StartError(`The master key (PASSLEDGER_MASTER_KEY_FILE) cannot be made: ${message}`);
  }
  return key;
}

export function writeMasterKey(path: string, key: Buffer): void {
  writeFileDurably(path, `${key.toString('base64')}\n`);
}
