import type { Dated, Instant } from '../envelope';
import { earliest, later } from '../time';
import type { AccountEvent, Dates } from './events';

/** An account's dates, and what has still to be announced about them. */
export interface AnnouncedDates extends Dates {
  /** From when `AccountStarted` is due. Null if it has come, or if there is no start to announce. */
  readonly startDueAt: Instant | null;
  /** The same for `AccountEnded`. */
  readonly endDueAt: Instant | null;
  /** The owner has been reminded of the present end date. */
  readonly endReminded: boolean;
}

export const NO_DATES: AnnouncedDates = {
  startsAt: null,
  endsAt: null,
  startDueAt: null,
  endDueAt: null,
  endReminded: false,
};

/** Returns only the fields that the event changes. */
export function evolveDates(
  before: AnnouncedDates,
  event: Dated<AccountEvent>,
): Partial<AnnouncedDates> {
  switch (event.type) {
    case 'AccountDatesSet': {
      const { startsAt, endsAt } = event.data;
      const now = event.occurredAt;
      return {
        ...(startsAt !== before.startsAt && {
          startsAt,
          startDueAt: startsAt && startDueAt(before, startsAt, now),
        }),
        // An end date in the past ends the account at the moment when it is set.
        ...(endsAt !== before.endsAt && {
          endsAt,
          endDueAt: endsAt && later(endsAt, now),
          endReminded: false,
        }),
      };
    }
    case 'AccountStarted':
      return { startDueAt: null };
    case 'AccountEnded':
      return { endDueAt: null };
    case 'EndReminderDue':
      return { endReminded: true };
    default:
      return {};
  }
}

/** A start date in the past starts the account only if it was still waiting for its start. */
function startDueAt(before: AnnouncedDates, startsAt: Instant, now: Instant): Instant | null {
  if (now < startsAt) return startsAt;
  return before.startDueAt && earliest(before.startDueAt, now);
}
