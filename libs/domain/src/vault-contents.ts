import type { Fact, VaultId } from './envelope';

import type { WebhookProgress } from './webhook/progress';

export const LOCALES = ['en', 'zh-Hans'] as const;
export type Locale = (typeof LOCALES)[number];

export interface Posix {
  readonly uidNumber: number;
  readonly gidNumber: number;
  readonly homeDirectory: string;
  readonly loginShell?: string;
}

export interface Person {
  readonly givenName?: string;
  readonly familyName?: string;
  readonly publicFacts?: readonly string[];
  readonly locale?: Locale;
  readonly posix?: Posix;
}

export interface Contact {
  readonly email: string;
  readonly recoveryEmail?: string;
}

/** The content of each kind of vault entry. Events hold only the entries' ids. */
export interface VaultContents {
  person: Person;
  contact: Contact;
  hash: { readonly hash: string };
  /** One hash covers all the answers, so that none can be cracked or confirmed on its own. */
  questions: { readonly questions: readonly string[]; readonly answersHash: string };
  /** An operator's free text. */
  note: { readonly text: string };
  'issued-copy': { readonly password: string; readonly token: string };
  'group-copy': { readonly password: string };
  'recovery-link': { readonly token: string };
  /** A recovery address that the owner has proposed, and its link. */
  'address-link': { readonly token: string; readonly address: string };
  authenticator: {
    readonly secret: string;
    /** The latest time step whose code has been spent. */
    readonly lastStep: number;
    /** The steps that were spent lately. */
    readonly spentSteps?: readonly number[];
    /** Every step up to this one counts as spent. If absent, it is `lastStep`. */
    readonly spentUpTo?: number;
  };
  passkey: {
    readonly name: string;
    readonly credentialId: string;
    readonly publicKey: string;
    readonly counter: number;
    readonly transports: readonly string[];
  };
  /** Keyed digests. */
  'recovery-codes': { readonly digests: readonly string[] };
  /** Empty: the entry's id is the key's digest. */
  'api-key': Record<string, never>;
  'webhook-url': { readonly url: string };
  'webhook-secret': { readonly secret: string };
  'webhook-progress': WebhookProgress;
}

interface NoteHolder {
  readonly noteId?: VaultId | null;
  readonly proof?: NoteHolder | string;
  readonly onBehalfOf?: NoteHolder | null;
}

/** The ids of the operators' notes that an event of any stream names. */
export function noteIdsOf({ data }: Pick<Fact, 'data'>): VaultId[] {
  const own = data as NoteHolder;
  return [own, own.proof, own.onBehalfOf].flatMap((holder) =>
    typeof holder === 'object' && holder?.noteId ? [holder.noteId] : [],
  );
}
