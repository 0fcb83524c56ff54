import { randomBytes } from 'node:crypto';
import type { VaultContents, VaultId } from '@passledger/domain';
import type { Keyring } from './keyring';
import type { Vault } from './vault';

export type SecretKind = keyof VaultContents;

export interface StoredSecret<K extends SecretKind = SecretKind> {
  readonly kind: K;
  readonly content: VaultContents[K];
}

/** Kinds whose entries are found by a token that their holder presents. */
type TokenKind = 'issued-copy' | 'recovery-link' | 'address-link' | 'api-key';

/** A vault entry that is only made, and paid for, once a decision has turned out to need it. */
export interface PendingSecret<State = unknown> {
  readonly id: VaultId;
  readonly kind: SecretKind;
  readonly make: (state: State) => unknown;
}

export function pendingSecret<K extends SecretKind, State = unknown>(
  kind: K,
  make: (state: State) => VaultContents[K] | Promise<VaultContents[K]>,
  id: VaultId = randomBytes(16).toString('hex'),
): PendingSecret<State> {
  return { id, kind, make };
}

/** A state named the entry, but a later event has destroyed it, or the store has lost it. */
export class MissingSecretError extends Error {}

/** The vault entries that events refer to. */
export class Secrets {
  constructor(
    private readonly vault: Vault,
    private readonly keyring: Keyring,
  ) {}

  idFor(kind: TokenKind, token: string): VaultId {
    return this.keyring.idFor(kind, token);
  }

  /** Finds a token's entry. The caller must still check that the stream's state refers to it. */
  async byToken<K extends TokenKind>(
    kind: K,
    token: string,
  ): Promise<{ id: VaultId; stream: string; content: VaultContents[K] } | undefined> {
    const entry = await this.vault.get<StoredSecret<K>>('secrets', this.idFor(kind, token));
    return entry && { id: entry.id, stream: entry.owner, content: entry.value.content };
  }

  async find<K extends SecretKind>(
    kind: K,
    stream: string,
    id: VaultId,
  ): Promise<VaultContents[K] | undefined> {
    const entry = await this.vault.get<StoredSecret<K>>('secrets', id);
    return entry?.owner === stream && entry.value.kind === kind ? entry.value.content : undefined;
  }

  async read<K extends SecretKind>(
    kind: K,
    stream: string,
    id: VaultId,
  ): Promise<VaultContents[K]> {
    const content = await this.find(kind, stream, id);
    if (!content) throw new MissingSecretError(`The vault has no ${kind} ${id} for ${stream}.`);
    return content;
  }

  async write<S>(stream: string, { id, kind, make }: PendingSecret<S>, state: S): Promise<void> {
    const value = { kind, content: await make(state) };
    const outcome = await this.vault.put('secrets', { id, owner: stream, value }, 'new');
    if (outcome === 'conflict') throw new Error(`Vault entry ${id} already exists.`);
  }

  /** Updates in place what changes too often for events. False if nothing was written. */
  revise<K extends SecretKind>(
    kind: K,
    stream: string,
    id: VaultId,
    change: (content: VaultContents[K]) => VaultContents[K] | undefined,
  ): Promise<boolean> {
    return this.vault.update<StoredSecret<K>>('secrets', id, (entry) => {
      const content =
        entry?.owner === stream && entry.value.kind === kind && change(entry.value.content);
      return content ? { owner: stream, value: { kind, content } } : undefined;
    });
  }

  destroy(ids: readonly VaultId[]): Promise<void> {
    return this.vault.destroy('secrets', ids);
  }
}

/**
 * Runs `read` again if it misses a vault entry. Between reading a state and reading an entry that
 * it names, another command may replace that entry. Starting again then finds the new state.
 */
export async function retryIfStale<T>(read: () => Promise<T>, attemptsLeft = 10): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof MissingSecretError) || attemptsLeft <= 1) throw error;
    return retryIfStale(read, attemptsLeft - 1);
  }
}
