import type { Instant } from '@passledger/domain';
import { Secret, TOTP } from 'otpauth';

/** RFC 6238 as every app reads it: SHA-1, six digits, 30 seconds. */
const PERIOD_SECONDS = 30;

/** 160 bits, which is 32 characters of base32 and needs no padding. */
export function newAuthenticatorSecret(): string {
  return new Secret({ size: 20 }).base32;
}

export function authenticatorUri(secret: string, issuer: string, accountName: string): string {
  // A colon would part the label, and a long name would crowd the QR code.
  const name = issuer.replaceAll(':', ' ').slice(0, 64).toWellFormed();
  return new TOTP({ secret, issuer: name, label: accountName }).toString();
}

/** The time step that a code belongs to, allowing one either side for a slow hand or clock. */
export function stepOf(secret: string, code: string, now: Instant): number | undefined {
  if (!/^\d{6}$/.test(code)) return undefined;
  const timestamp = Date.parse(now);
  const delta = new TOTP({ secret, period: PERIOD_SECONDS }).validate({
    token: code,
    timestamp,
    window: 1,
  });
  return delta === null ? undefined : Math.floor(timestamp / 1000 / PERIOD_SECONDS) + delta;
}
