import type { Dates, Instant } from '@passledger/domain';
import { timeOf, type AuditEvent } from '../audit-event';

export interface AnnouncementState {
  /** The deadline of the present password that needs no further announcement. */
  announcedExpiry?: Instant;
  /** From when the account's start, or its end, is waiting to be announced. */
  startDueAt?: number;
  endDueAt?: number;
  endReminded?: true;
}

type WithDates = AnnouncementState & { dates?: Dates };

export function trackAnnouncements(
  state: WithDates,
  event: AuditEvent,
): AnnouncementState | undefined {
  switch (event.type) {
    case 'InitialPasswordIssued':
    case 'AssistedResetPerformed':
    case 'PasswordChanged':
      return { announcedExpiry: undefined };
    case 'PasswordImported': {
      // A password that had expired before its import did not expire here.
      const { expiresAt } = event.data;
      return {
        announcedExpiry: expiresAt && timeOf(expiresAt) <= event.at ? expiresAt : undefined,
      };
    }
    case 'PasswordExpired':
      return { announcedExpiry: event.data.expiresAt };
    case 'AccountDatesSet':
      return { ...movedStart(state, event), ...movedEnd(state, event) };
    case 'AccountStarted':
      return { startDueAt: undefined };
    case 'AccountEnded':
      return { endDueAt: undefined };
    case 'EndReminderDue':
      return { endReminded: true };
    default:
      return undefined;
  }
}

function movedStart(
  { dates, startDueAt }: WithDates,
  { at, data: { startsAt } }: AuditEvent<'AccountDatesSet'>,
): AnnouncementState {
  if (startsAt === dates?.startsAt) return {};
  if (!startsAt) return { startDueAt: undefined };
  if (at < timeOf(startsAt)) return { startDueAt: timeOf(startsAt) };
  return { startDueAt: startDueAt && Math.min(startDueAt, at) };
}

function movedEnd(
  { dates }: WithDates,
  { at, data: { endsAt } }: AuditEvent<'AccountDatesSet'>,
): AnnouncementState {
  if (endsAt === dates?.endsAt) return {};
  return { endDueAt: endsAt ? Math.max(timeOf(endsAt), at) : undefined, endReminded: undefined };
}
