import { canonicalJson, hmac, sameSecret, sha256 } from '@passledger/crypto';
import type { Envelope, Fact, Sealed } from '@passledger/domain';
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
  const [keyId, key] = [...keyring.eventKeys].at(-1) ?? [];
  if (!keyId || !key) throw new Error('The keyring holds no event key.');
  const hash = hashOfEvent(event);
  return { ...event, hash, keyId, mac: hmac(key, hash) };
}

/** The event may be anything that someone with access to the store put there. */
export function isAuthentic(event: Sealed, keyring: Keyring): boolean {
  const key = keyring.eventKeys.get(event.keyId);
  try {
    return (
      !!key && hashOfEvent(event) === event.hash && sameSecret(hmac(key, event.hash), event.mac)
    );
  } catch {
    return false;
  }
}
