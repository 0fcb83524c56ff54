import { createHmac, hash, randomBytes, timingSafeEqual, type KeyObject } from 'node:crypto';

export function sha256(text: string): string {
  return hash('sha256', text);
}

export function hmac(key: KeyObject, text: string): string {
  return createHmac('sha256', key).update(text).digest('hex');
}

export function sameSecret(a: string, b: string): boolean {
  const [left, right] = [Buffer.from(a), Buffer.from(b)];
  return left.length === right.length && timingSafeEqual(left, right);
}

/**
 * About 192 random bits. It never begins or ends in `-` or `_`, which mail programs cut off links.
 */
export function newToken(): string {
  const token = randomBytes(24).toString('base64url');
  return /^[-_]|[-_]$/.test(token) ? newToken() : token;
}
