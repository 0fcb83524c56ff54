export type NotificationKind =
  | 'claim-link'
  | 'recovery-link'
  | 'reset-notice'
  | 'change-notice'
  | 'contact-notice'
  | 'questions-notice'
  | 'expiry-reminder'
  | 'expired-notice'
  | 'end-reminder'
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
  | 'webhook-alert'
  | 'admin-key-alert'
  | 'spread-alert';

/** A mail that an event calls for. It goes as one copy to each of its addresses. */
export interface Notification {
  /** The id of that event. */
  readonly causeId: string;
  readonly kind: NotificationKind;
  /** Whose mailbox it is for; null for the security mailbox. */
  readonly accountName: string | null;
}

export function notificationId({ causeId, kind, accountName }: Notification): string {
  return [causeId, kind, ...(accountName === null ? [] : [accountName])].join('.');
}

/** A link grants access, so it goes to one address only. Someone may be waiting, so it is urgent. */
export function isLink(kind: NotificationKind): boolean {
  return kind.endsWith('-link');
}
