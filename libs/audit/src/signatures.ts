import { createPublicKey, hash, sign, verify, type KeyObject } from 'node:crypto';
import { canonicalJson } from '@passledger/crypto';
import type { Handover } from '@passledger/domain';
import { UnreadableInputError } from './unreadable-input';

/** Adds an Ed25519 signature, in base64, over the other fields as canonical JSON. */
export function signed<T extends object>(fields: T, key: KeyObject): T & { signature: string } {
  const signature = sign(null, Buffer.from(canonicalJson(fields)), key).toString('base64');
  return { ...fields, signature };
}

export function vouchFor(publicKey: string, installationId: string, oldKey: KeyObject): Handover {
  return signed({ installationId, publicKey }, oldKey);
}

export function isSignedBy(
  { signature, ...fields }: { signature: string },
  key: KeyObject,
): boolean {
  const bytes = Buffer.from(signature, 'base64');
  // Node skips what is not base64, which would let a signature be altered and still pass.
  if (bytes.toString('base64') !== signature) return false;
  return verify(null, Buffer.from(canonicalJson(fields)), key, bytes);
}

export function parsePublicKey(pem: string): KeyObject {
  try {
    const key = createPublicKey(pem);
    if (key.asymmetricKeyType === 'ed25519') return key;
  } catch {
    // OpenSSL's reasons would not help an auditor.
  }
  throw new UnreadableInputError(
    'The key is not an Ed25519 public key in PEM form. `passledger audit public-key` prints one.',
  );
}

/** SHA-256, in hex, of the key's DER form: short enough to confirm over the telephone. */
export function fingerprintOf(key: KeyObject): string {
  return hash('sha256', key.export({ type: 'spki', format: 'der' }));
}
