import {
  createPrivateKey,
  createPublicKey,
  createSecretKey,
  generateKeyPairSync,
  randomBytes,
  randomUUID,
  type KeyObject,
} from 'node:crypto';
import { hmac, masterKeyId, masterKeyIdOf, Sealer } from '@passledger/crypto';
import type { Handover } from '@passledger/domain';
import { isEmpty, StartError, type Store, type VaultStore } from '@passledger/storage';
import type { Clock } from './clock';
import { EarlierSeals } from './earlier-seals';
import { createMasterKey, readMasterKey } from './master-key';
import { ignoring } from './ignoring';
import { UnreadableEntryError, Vault } from './vault';

/** What a rotation of the log's keys replaces. */
interface LogKeys {
  /** Seals events. A list of one, as the first release stored it. */
  readonly eventKeys: readonly [{ readonly id: string; readonly key: string }];
  /** Ed25519, PKCS #8. */
  readonly signingKey: string;
}

export interface StoredKeyring extends LogKeys {
  readonly installationId: string;
  readonly lookupKey: string;
  /** How many events came before the sealing key. */
  readonly earlierSeals?: number;
  readonly handover?: Handover;
}

export const KEYRING = { id: 'keyring', owner: 'installation' };

/** This vault entry marks an unfinished rotation. It is sealed under the new master key. */
export const ROTATION = { id: 'rotation', owner: 'installation' };

/** The ids of the master key that the keyring is sealed under, and of the one to follow it. */
export async function masterKeyIds(
  store: VaultStore,
): Promise<{ present?: string; next?: string }> {
  const entries = await Promise.all([KEYRING, ROTATION].map(({ id }) => store.get('keys', id)));
  const [present, next] = entries.map((entry) => entry && masterKeyIdOf(entry.sealed));
  return { present, next };
}

/** The installation's own keys. They are sealed under the master key, and so outlive its rotation. */
export class Keyring {
  readonly installationId: string;
  readonly sealingKeyId: string;
  readonly sealingKey: KeyObject;
  readonly signingKey: KeyObject;
  /** PEM. */
  readonly publicKey: string;
  /** The former signing key's signature over this one. Unset until the first rotation. */
  readonly handover: Handover | undefined;
  private readonly lookupKey: KeyObject;

  constructor(
    stored: StoredKeyring,
    readonly earlierSeals: EarlierSeals,
  ) {
    const [{ id, key }] = stored.eventKeys;
    this.installationId = stored.installationId;
    this.sealingKeyId = id;
    this.sealingKey = createSecretKey(key, 'base64');
    this.lookupKey = createSecretKey(stored.lookupKey, 'base64');
    this.signingKey = createPrivateKey(stored.signingKey);
    this.publicKey = publicKeyOf(stored.signingKey);
    this.handover = stored.handover;
  }

  /** Derives a token's vault id. So no index is needed, and the id reveals nothing of the token. */
  idFor(purpose: string, token: string): string {
    return hmac(this.lookupKey, `${purpose} ${token}`).slice(0, 32);
  }
}

/** Makes a master key only for an empty store: an existing one is never replaced. */
export async function unlock(
  store: Store,
  masterKeyFile: string,
  clock: Clock,
): Promise<{ keyring: Keyring; vault: Vault }> {
  const isNew = await isEmpty(store.log);
  const { present, next } = await masterKeyIds(store.vault);
  if (next) {
    throw new StartError(
      'A rotation of the master key is unfinished. Run passledger rotate-key again, as before.',
    );
  }
  const hasKeyring = present !== undefined;
  if (!isNew && !hasKeyring) {
    throw new StartError(
      'The store holds events but no keyring. Restore it from a backup, or run passledger migrate again if that was interrupted.',
    );
  }
  const masterKey =
    readMasterKey(masterKeyFile) ?? (hasKeyring ? undefined : createMasterKey(masterKeyFile));
  if (!masterKey) {
    throw new StartError(
      `The master key ${masterKeyFile} is missing, and the store is sealed under it. Put it back, or set PASSLEDGER_MASTER_KEY_FILE.`,
    );
  }

  const vault = new Vault(store.vault, new Sealer(masterKey), clock);
  // If two instances start together, only one write succeeds, and both then read that keyring.
  if (!hasKeyring) await vault.put('keys', { ...KEYRING, value: newKeyring() }, 'new');
  const keyring = await readKeyring(vault).catch(ignoring(UnreadableEntryError));
  if (keyring) return { keyring, vault };
  throw new StartError(
    `The master key ${masterKeyFile} (PASSLEDGER_MASTER_KEY_FILE) is not the one that this store is sealed under. It has the id ${masterKeyId(masterKey)}, and the store needs ${(await masterKeyIds(store.vault)).present ?? 'another'}.`,
  );
}

export async function readKeyring(vault: Vault): Promise<Keyring> {
  const entry = await vault.get<StoredKeyring>('keys', KEYRING.id);
  if (!entry) throw new StartError('The store holds no keyring.');
  const { eventKeys, earlierSeals = 0 } = entry.value;
  return new Keyring(entry.value, await EarlierSeals.read(vault, eventKeys[0].id, earlierSeals));
}

/** The public half of a private key. Both are in PEM. */
export function publicKeyOf(signingKey: string): string {
  return createPublicKey(signingKey).export({ type: 'spki', format: 'pem' }).toString();
}

export function newLogKeys(id: string): LogKeys {
  const { privateKey } = generateKeyPairSync('ed25519');
  return {
    eventKeys: [{ id, key: randomBytes(32).toString('base64') }],
    signingKey: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}

function newKeyring(): StoredKeyring {
  return {
    installationId: randomUUID(),
    lookupKey: randomBytes(32).toString('base64'),
    ...newLogKeys('1'),
  };
}
