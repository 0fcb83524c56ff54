import type { Past } from '../past';
import type { Seen } from '../seen';
import { must, type Finding, type Statement } from '../statement';

function notSuspended(event: Seen, past: Past): Finding | undefined {
  const { suspended } = past.of(event);
  if (suspended === undefined) return undefined;
  return must(!suspended, 'The account was suspended at the time.');
}

export const suspensionHolds: Statement = {
  id: 'suspension-holds',
  clause: '5b',
  says: 'A suspension has a reason, and until it is lifted the account neither signs in with an issued password nor sets a new one.',
  on: {
    AccessSuspended: ({ data }) => must(Boolean(data.noteId), 'No reason was recorded.'),
    IssuedPasswordUsed: notSuspended,
    PasswordChanged: notSuspended,
  },
};
