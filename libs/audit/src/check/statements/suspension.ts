import type { AuditEvent } from '../audit-event';
import type { ReplayState } from '../state';
import { shutAt } from '../state/account';
import { must, type Finding, type Statement } from '../statement';

function notSuspended(event: AuditEvent, state: ReplayState): Finding | undefined {
  const account = state.of(event);
  if (account.suspendedAt === undefined && !account.dates?.endsAt) return undefined;
  return must(event.at < shutAt(account), 'The account was suspended, or had ended, at the time.');
}

export const suspensionHolds: Statement = {
  id: 'suspension-holds',
  clause: '5b',
  says: 'A suspension has a reason, and while it lasts, or after its end date, an account neither signs in with an issued password nor sets a new one.',
  on: {
    AccessSuspended: ({ data }) => must(Boolean(data.noteId), 'No reason was recorded.'),
    IssuedPasswordUsed: notSuspended,
    PasswordChanged: notSuspended,
  },
};
