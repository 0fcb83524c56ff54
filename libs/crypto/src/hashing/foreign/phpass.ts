/* istanbul ignore file -- coverage counters would not exist in the worker that runs this source */
import type { hash as nodeHash } from 'node:crypto';
import type { PhpassSetting } from './formats';

/**
 * The digest part of a `$P$` or `$S$` hash: one digest, taken over and over. A worker thread
 * evaluates this function's source, so it must use nothing around it.
 */
export function phpass(hash: typeof nodeHash, text: string, setting: PhpassSetting): string {
  const password = Buffer.from(setting.ofMd5 ? hash('md5', text) : text);
  let digest: Buffer = Buffer.from(setting.salt);
  for (let round = 0; round <= setting.rounds; round += 1) {
    digest = hash(setting.sha, Buffer.concat([digest, password]), 'buffer');
  }

  // The digest is one number, lowest byte first, and is written six bits at a time from the lowest.
  const number = BigInt(`0x${digest.reverse().toString('hex')}`);
  const alphabet = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
  return Array.from({ length: setting.sha === 'md5' ? 22 : 43 }, (_, place) =>
    alphabet.charAt(Number((number >> BigInt(6 * place)) & 63n)),
  ).join('');
}
