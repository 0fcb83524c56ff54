import { createSecretKey, randomBytes } from 'node:crypto';
import type { Handover } from '@passledger/domain';
import { pagesOfLog, StartError } from '@passledger/storage';
import { EarlierSeals } from './earlier-seals';
import { isAuthentic, sealAgain } from './event-seal';
import { KEYRING, newLogKeys, publicKeyOf, type StoredKeyring } from './keyring';
import type { Ledger } from './ledger';

export interface Renewal {
  /** Signs the next public key (PEM) with the current signing key, so that auditors can trust it. */
  readonly vouchFor: (publicKey: string) => Handover;
  /** Throws if an instance is running. Events that it sealed with the old key would be refused. */
  readonly requireAlone: () => Promise<void>;
}

/**
 * Replaces the keys that seal events and sign checkpoints, and keeps neither old one. Nothing takes
 * effect before the one write of the keyring. After that write, `ledger` must not be used.
 */
export async function renewKeyring(
  { rawLog, vault, keyring }: Ledger,
  { vouchFor, requireAlone }: Renewal,
): Promise<{ resealed: number }> {
  await requireAlone();
  const stored = await vault.get<StoredKeyring>('keys', KEYRING.id);
  if (stored?.value.eventKeys[0].id !== keyring.sealingKeyId) throw notAlone();
  // The id is random, so that two attempts never write their seals to the same vault entries.
  const keys = newLogKeys(randomBytes(4).toString('hex'));
  const [{ id, key }] = keys.eventKeys;
  const sealingKey = createSecretKey(key, 'base64');

  const batches: BigUint64Array[] = [];
  let end: string | undefined;
  for await (const page of pagesOfLog(rawLog)) {
    // A forged event gets no new seal, so it stays refused.
    const authentic = page.filter((event) => isAuthentic(event, keyring));
    batches.push(BigUint64Array.from(authentic, (event) => sealAgain(event, sealingKey)));
    end = page.at(-1)?.cursor;
  }
  const seals = EarlierSeals.of(batches);
  await seals.write(vault, id);

  await requireAlone();
  if ((await rawLog.readAll(end, 1)).length > 0) throw notAlone();
  const value: StoredKeyring = {
    ...stored.value,
    ...keys,
    earlierSeals: seals.count,
    handover: vouchFor(publicKeyOf(keys.signingKey)),
  };
  if ((await vault.put('keys', { ...KEYRING, value }, stored.version)) === 'conflict') {
    throw notAlone();
  }
  await EarlierSeals.keepOnly(vault, id);
  return { resealed: seals.count };
}

function notAlone(): StartError {
  return new StartError('Something else is writing to the store. Stop it, and try again.');
}
