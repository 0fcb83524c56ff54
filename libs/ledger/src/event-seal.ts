import type { KeyObject } from 'node:crypto';
import { canonicalJson, hmac, sameSecret, sha256 } from '@passledger/crypto';
import type { Envelope, Fact, Sealed } from '@passledger/domain';
import { shortSeal } from './earlier-seals';
import type { Keyring } from './keyring';

/** Needs no key, so an auditor computes the same. */
export function hashOfEvent(event: Fact & Envelope): string {
  const {
    id,
    stream,
    revision,
    type,
    version,
    occurredAt,
    actor,
    correlationId,
    previousHash,
    data,
  } = event;
  return sha256(
    canonicalJson({
      actor,
      correlationId,
      data,
      id,
      occurredAt,
      previousHash,
      revision,
      stream,
      type,
      version,
    }),
  );
}

export function sealEvent<F extends Fact>(event: F & Envelope, keyring: Keyring): Sealed<F> {
  const hash = hashOfEvent(event);
  return { ...event, hash, keyId: keyring.sealingKeyId, mac: hmac(keyring.sealingKey, hash) };
}

/** A later key's seal of an event, which covers the seal that the event is stored with. */
export function sealAgain({ hash, keyId, mac }: Sealed, key: KeyObject): bigint {
  return shortSeal(hmac(key, `${hash} ${keyId} ${mac}`));
}

/**
 * The event may be anything that someone with access to the store put there. An old key proves
 * nothing: an event under one counts only if the present key sealed it again at the rotation.
 */
export function isAuthentic(event: Sealed, keyring: Keyring): boolean {
  const { sealingKeyId, sealingKey, earlierSeals } = keyring;
  try {
    if (hashOfEvent(event) !== event.hash) return false;
    return event.keyId === sealingKeyId
      ? sameSecret(hmac(sealingKey, event.hash), event.mac)
      : earlierSeals.has(sealAgain(event, sealingKey));
  } catch {
    return false;
  }
}
