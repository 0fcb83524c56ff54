import type { Instant, VaultContents } from '@passledger/domain';
import { Secret, TOTP } from 'otpauth';

/** RFC 6238 as every app reads it: SHA-1, six digits, 30 seconds. */
const PERIOD_SECONDS = 30;

/** A code is taken this many steps early or late, for a slow hand or clock. */
const WINDOW = 1;

const MAX_SPENT_STEPS = 20;

type Authenticator = VaultContents['authenticator'];

/** 160 bits, which is 32 characters of base32 and needs no padding. */
export function newAuthenticatorSecret(): string {
  return new Secret({ size: 20 }).base32;
}

export function authenticatorUri(secret: string, issuer: string, accountName: string): string {
  // A colon would split the label in two, and a long name would crowd the QR code.
  const name = issuer.replaceAll(':', ' ').slice(0, 64).toWellFormed();
  return new TOTP({ secret, issuer: name, label: accountName }).toString();
}

/** The time step that a code belongs to, if it is within the window around `now`. */
export function stepOf(secret: string, code: string, now: Instant): number | undefined {
  if (!/^\d{6}$/.test(code)) return undefined;
  const timestamp = Date.parse(now);
  const delta = new TOTP({ secret, period: PERIOD_SECONDS }).validate({
    token: code,
    timestamp,
    window: WINDOW,
  });
  return delta === null ? undefined : Math.floor(timestamp / 1000 / PERIOD_SECONDS) + delta;
}

function spentStepsOf({ spentSteps = [], lastStep }: Authenticator): number[] {
  return [...new Set([...spentSteps, lastStep])];
}

/**
 * Undefined if the step is already spent. A code also spends the older ones that were valid beside
 * it. It does not spend all older ones, or a code that was accepted while the clock was fast would
 * shut out the true codes once the clock is put right.
 */
export function withStepSpent(app: Authenticator, step: number): Authenticator | undefined {
  const { lastStep, spentUpTo = lastStep } = app;
  const spent = spentStepsOf(app);
  if (step <= spentUpTo || spent.some((each) => step <= each && step >= each - 2 * WINDOW))
    return undefined;
  const steps = [...spent, step].sort((a, b) => a - b);
  return {
    ...app,
    lastStep: Math.max(lastStep, step),
    spentSteps: steps.slice(-MAX_SPENT_STEPS),
    spentUpTo: Math.max(spentUpTo, ...steps.slice(0, -MAX_SPENT_STEPS)),
  };
}

/** Whether this code was accepted lately. A system may go on sending it after its time has passed. */
export function wasAccepted(app: Authenticator, code: string): boolean {
  return spentStepsOf(app).some(
    (step) =>
      stepOf(app.secret, code, new Date(step * PERIOD_SECONDS * 1000).toISOString()) === step,
  );
}
