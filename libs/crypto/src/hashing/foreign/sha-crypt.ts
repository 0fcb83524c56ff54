/* istanbul ignore file -- coverage counters would not exist in the worker that runs this source */
import type { hash as nodeHash } from 'node:crypto';
import type { ShaCryptSetting } from './formats';

/**
 * The digest part of a `$5$` or `$6$` hash, by Ulrich Drepper's "Unix crypt using SHA-256 and
 * SHA-512". A worker thread evaluates this function's source, so it must use nothing around it.
 */
export function shaCrypt(hash: typeof nodeHash, text: string, setting: ShaCryptSetting): string {
  const sha = (...parts: Buffer[]): Buffer => hash(setting.sha, Buffer.concat(parts), 'buffer');
  const fill = (length: number, pattern: Buffer): Buffer => Buffer.alloc(length, pattern);
  const [password, salt, nothing] = [Buffer.from(text), Buffer.from(setting.salt), Buffer.alloc(0)];

  const alternate = sha(password, salt, password);
  const start = [password, salt, fill(password.length, alternate)];
  for (let bits = password.length; bits > 0; bits >>= 1)
    start.push(bits & 1 ? alternate : password);
  let digest = sha(...start);

  const p = fill(password.length, sha(fill(password.length ** 2, password)));
  const s = fill(salt.length, sha(fill(salt.length * (16 + digest.readUInt8(0)), salt)));
  for (let round = 0; round < setting.rounds; round += 1) {
    const [first, last] = round % 2 ? [p, digest] : [digest, p];
    digest = sha(first, round % 3 ? s : nothing, round % 7 ? p : nothing, last);
  }

  // Bytes are taken in threes, one from each third of the digest, and rotated from group to group.
  const third = Math.floor(digest.length / 3);
  const rotation = setting.sha === 'sha512' ? 1 : 2;
  const groups = Array.from({ length: third }, (_, group) =>
    [0, 1, 2].map((place) => group + third * ((place + group * rotation) % 3)),
  );
  groups.push(setting.sha === 'sha512' ? [63] : [31, 30]);

  const alphabet = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
  let encoded = '';
  for (const group of groups) {
    const value = group.reduce((sum, index) => (sum << 8) | digest.readUInt8(index), 0);
    for (let n = 0; n <= group.length; n += 1) encoded += alphabet.charAt((value >> (6 * n)) & 63);
  }
  return encoded;
}
