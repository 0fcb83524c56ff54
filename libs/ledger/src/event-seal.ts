import type { KeyObject } from 'node:crypto';
import { canonicalJson, hmac, sameSecret, sha256 } from '@passledger/crypto';
import type { Envelope, Fact, Sealed } from '@passledger/domain';
import { shortSeal } from './earlier-seals';
import type { Keyring } from './keyring';

/** Covers the fact and its envelope. It needs no key, so an auditor can compute it too. */
export function hashOfEvent(event: Fact & Envelope): string {
  const { id, stream, revision, previousHash, type, version, data } = event;
  const { occurredAt, actor, correlationId } = event;
  const envelope = { id, stream, revision, previousHash, occurredAt, actor, correlationId };
  return sha256(canonicalJson({ ...envelope, type, version, data }));
}

export function sealEvent<F extends Fact>(event: F & Envelope, keyring: Keyring): Sealed<F> {
  const hash = hashOfEvent(event);
  return { ...event, hash, keyId: keyring.sealingKeyId, mac: hmac(keyring.sealingKey, hash) };
}

/** An event's seal under a later key. It also covers the seal that the event is stored with. */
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
