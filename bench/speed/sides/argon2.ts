import assert from 'node:assert/strict';
import { availableParallelism } from 'node:os';
import { hash, verify as verifyFast } from '@node-rs/argon2';
import { DEFAULT_COST } from '@passledger/crypto';
import { verify as verifyReference } from 'argon2';
import { rateOf } from '../measure';
import { CALLERS, PASSWORD } from '../plan';

const { memoryKiB, passes, lanes } = DEFAULT_COST;

/** As a hash states it. */
export const COST = `m=${memoryKiB},t=${passes},p=${lanes}`;

/** Each library, called with nothing around it. */
export const LIBRARIES = { '@node-rs/argon2': verifyFast, argon2: verifyReference };

/** Argon2id of `PASSWORD`, at the service's default cost. */
export async function referenceHash(): Promise<string> {
  const made = await hash(PASSWORD, {
    memoryCost: memoryKiB,
    timeCost: passes,
    parallelism: lanes,
  });
  assert.ok(made.startsWith(`$argon2id$v=19$${COST}$`));
  return made;
}

/**
 * Turns at bare hashing, in a thread pool that is sized as the service's is. Neither number in flight
 * is the faster on every machine, and the bar is the fastest.
 */
export async function bareSides(seconds: number): Promise<Record<string, () => Promise<number>>> {
  const made = await referenceHash();
  const sides: Record<string, () => Promise<number>> = {};
  for (const [library, verify] of Object.entries(LIBRARIES)) {
    for (const callers of new Set([availableParallelism(), CALLERS])) {
      sides[`Bare ${library}, ${callers} in flight`] = () =>
        rateOf(seconds, callers, async () => assert.ok(await verify(made, PASSWORD)));
    }
  }
  return sides;
}
