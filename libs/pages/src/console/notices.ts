import { withQuery, type Answer } from '../answer';
import { accountPath } from './sections';

/** What the last form did. */
export const NOTICES = {
  registered: 'The account is registered. It has no password yet.',
  issued: 'A link to an initial password is being mailed to the owner.',
  'link-ended': 'The change is saved. The link that was waiting no longer works: order a new one.',
  erased: 'The account is erased.',
  reset: 'The password is reset. A link to the temporary one is being mailed to the owner.',
  'factors-removed': 'The second factors are removed, and the owner is being told.',
  unlocked: 'The lock is lifted. The password is as it was.',
  resent: 'The mail is being sent again.',
  suspended: 'Access is suspended.',
  reinstated: 'Access is reinstated.',
  saved: 'The change is saved.',
  amended: 'The amendment is in force.',
  replaced: 'The group has a new password. Its members are being told to collect it.',
  closed: 'The group is closed, and its password destroyed.',
  revoked: 'The client is revoked. Its key no longer works.',
  'webhook-resumed': 'Delivery goes on from where it stopped.',
  'signal-skipped': 'The signal is skipped.',
  'webhook-replayed': 'The signals since that day will be delivered again.',
  'webhook-removed': 'The webhook is removed, and its secret destroyed.',
};

/** These must not look like a success. */
export const NOTHING_DONE = {
  unchanged: 'Nothing was changed.',
  'not-locked':
    'Nothing was changed: the account was not locked, or its lock on codes has been lifted once today.',
  'not-suspended': 'There was no such suspension, so nothing was changed.',
};

export type NoticeCode = keyof typeof NOTICES | keyof typeof NOTHING_DONE;

/** Redirects to a page, which then shows the notice. */
export function toPage(path: string, notice: NoticeCode): Answer {
  return { redirect: withQuery(path, { notice }) };
}

export function toAccount(accountName: string, notice: NoticeCode): Answer {
  return toPage(accountPath(accountName), notice);
}
