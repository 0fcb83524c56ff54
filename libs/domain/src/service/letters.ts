import type { Aggregate } from '../decider';
import type { Fact } from '../envelope';

export type LetterKind =
  | 'claim-link'
  | 'recovery-link'
  | 'reset-notice'
  | 'change-notice'
  | 'contact-notice'
  | 'questions-notice'
  | 'expiry-reminder'
  | 'requirements-notice'
  | 'group-notice'
  | 'compromise-owner'
  | 'compromise-supervisor'
  | 'compromise-security'
  | 'integrity-alarm'
  | 'lock-notice'
  | 'recovery-declined'
  | 'address-link'
  | 'factor-notice'
  | 'import-notice'
  | 'admin-key-alert'
  | 'spread-alert';

/** A mail that an event calls for. It goes as one copy to each of its addresses. */
export interface Letter {
  /** The id of that event. */
  readonly causeId: string;
  readonly kind: LetterKind;
  /** Whose mailbox it is for; null for the security mailbox. */
  readonly accountName: string | null;
}

/** `file`: written to the data folder, from where it reaches no one. */
export type MailTransport = 'smtp' | 'file';

type Copy = Letter & { copy: number; copies: number };

export type MailEvent =
  // The first release recorded no transport.
  | Fact<'MailSent', Copy & { transport?: MailTransport }>
  | Fact<'MailRefused', Copy>
  | Fact<'MailDropped', Letter & { reason: 'superseded' | 'no-recipient' }>;

export function letterId({ causeId, kind, accountName }: Letter): string {
  return [causeId, kind, ...(accountName === null ? [] : [accountName])].join('.');
}

/** One stream for each letter: the copies that need no further attempt. */
export const deliveries: Aggregate<{ copies: readonly number[]; dropped: boolean }, MailEvent> = {
  category: 'mail',
  initial: { copies: [], dropped: false },
  evolve: (state, event) =>
    event.type === 'MailDropped'
      ? { ...state, dropped: true }
      : { ...state, copies: [...state.copies, event.data.copy] },
  secretsOf: () => [],
};
