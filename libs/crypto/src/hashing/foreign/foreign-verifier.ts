import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { normalForm } from '@passledger/domain';
import type { Argon2Hash } from '../argon2-hash';
import { loadNativeModule } from '../native-module';
import { CryptWorkers } from './crypt-workers';
import type { ForeignHash } from './formats';

/** SHA-crypt's cost grows with the square of the length. libxcrypt stops at the same size. */
const MAX_CRYPT_BYTES = 511;

/** Checks typed text against a hash that another system made. */
export class ForeignVerifier {
  private readonly workers = new CryptWorkers();

  constructor(
    private readonly matchesArgon2: (hash: Argon2Hash, text: string) => Promise<boolean>,
  ) {
    // Only the workers use it, but a broken install must show at the start.
    loadNativeModule('@node-rs/bcrypt');
  }

  async verify(hash: ForeignHash, typed: string): Promise<boolean> {
    // NUL pads PBKDF2's key and separates the repeats of bcrypt's, so with it a wrong text can match.
    if (typed === '' || typed.includes('\0')) return false;
    let found = false;
    // The other system may have hashed any normal form. All are tried even after a match, or the
    // time taken would tell a right password from a wrong one while the account is locked.
    for (const text of new Set([typed, normalForm(typed, 'NFC'), normalForm(typed, 'NFD')])) {
      if (await this.matches(hash, text)) found = true;
    }
    return found;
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
        return this.workers.matches(hash.ofWordPress ? wordPressKey(text) : text, hash);
      case 'PBKDF2':
        return this.workers.matches(text, hash);
      case 'SHA or MD5': {
        // One digest takes less time than handing it to a thread would.
        const digest = createHash(hash.sha).update(text).update(hash.salt).digest();
        return timingSafeEqual(digest, hash.digest);
      }
      case 'MD5-crypt':
      case 'phpass':
      case 'SHA-crypt':
        return Buffer.byteLength(text) <= MAX_CRYPT_BYTES && this.workers.matches(text, hash);
    }
  }
}

/** What WordPress 6.8 gives to bcrypt in place of the password. */
function wordPressKey(text: string): string {
  return createHmac('sha384', 'wp-sha384').update(text).digest('base64');
}
