import { createHash, pbkdf2, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import type * as Bcrypt from '@node-rs/bcrypt';
import type { Argon2Hash } from '../argon2-hash';
import { loadNativeModule } from '../native-module';
import type { ForeignHash } from './formats';
import { ShaCryptWorkers } from './sha-crypt-workers';

const derivePbkdf2 = promisify(pbkdf2);

/** SHA-crypt's cost grows with the square of the length. libxcrypt stops at the same size. */
const MAX_SHA_CRYPT_BYTES = 511;

/** Checks typed text against a hash that another system made. */
export class ForeignVerifier {
  private readonly bcrypt = loadNativeModule('@node-rs/bcrypt') as typeof Bcrypt;
  private readonly workers = new ShaCryptWorkers();

  constructor(
    private readonly matchesArgon2: (hash: Argon2Hash, text: string) => Promise<boolean>,
  ) {}

  async verify(hash: ForeignHash, typed: string): Promise<boolean> {
    // NUL pads PBKDF2's key and separates the repeats of bcrypt's, so with it a wrong text can match.
    if (typed === '' || typed.includes('\0')) return false;
    // The other system hashed whatever the keyboard of that day sent.
    for (const text of new Set([typed, typed.normalize('NFC'), typed.normalize('NFD')])) {
      if (await this.matches(hash, text)) return true;
    }
    return false;
  }

  close(): Promise<void> {
    return this.workers.close();
  }

  private async matches(hash: ForeignHash, text: string): Promise<boolean> {
    switch (hash.scheme) {
      case 'Argon2':
        return this.matchesArgon2(hash, text);
      case 'bcrypt':
        // Only 72 bytes count, as they did when the hash was made: a longer password still works.
        return this.bcrypt.verify(text, hash.text);
      case 'PBKDF2': {
        const { salt, iterations, digest, sha } = hash;
        const derived = await derivePbkdf2(text, salt, iterations, digest.length, sha);
        return timingSafeEqual(derived, digest);
      }
      case 'salted SHA': {
        // One digest takes less time than handing it to a thread would.
        const digest = createHash(hash.sha).update(text).update(hash.salt).digest();
        return timingSafeEqual(digest, hash.digest);
      }
      case 'SHA-crypt': {
        if (Buffer.byteLength(text) > MAX_SHA_CRYPT_BYTES) return false;
        const digest = await this.workers.digest(text, hash);
        return timingSafeEqual(Buffer.from(digest), Buffer.from(hash.digest));
      }
    }
  }
}
