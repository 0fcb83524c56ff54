import { refuse, type Decision } from '../decider';
import type { Dated, Instant } from '../envelope';
import { after, DAY, passed } from '../time';
import type { AccountEvent } from './events';
import { isOwner, type DoneToday, type OpenAccount } from './state';

/** How often within a day an account lets each of these happen, so that none floods log or mail. */
export const DAILY_LIMITS = {
  SecurityQuestionsSet: 10,
  CompromiseReported: 10,
  RecoveryAddressProposed: 10,
  SecondFactorAdded: 20,
  RecoveryCodesIssued: 20,
  RecoveryDeclined: 1,
  /** Those of which the owner is told. */
  LockImposed: 1,
  /** Those on codes, or a stolen password and a help desk could guess at them without end. */
  LockLifted: 1,
} as const;

type Counted = keyof typeof DAILY_LIMITS | 'RecoveryRequested';

function isCounted(account: OpenAccount, event: Dated<AccountEvent>): boolean {
  if (event.type === 'LockImposed') return event.data.tellsOwner === true;
  if (event.type === 'LockLifted') return event.data.codes === true;
  if (event.type === 'CompromiseReported') return isOwner(event.actor, account);
  return event.type === 'RecoveryRequested' || event.type in DAILY_LIMITS;
}

const within = (done: DoneToday, now: Instant): DoneToday =>
  done.filter(({ at }) => !passed(after(at, DAY), now));

export function evolveDoneToday(account: OpenAccount, event: Dated<AccountEvent>): DoneToday {
  if (!isCounted(account, event)) return account.doneToday;
  return [
    ...within(account.doneToday, event.occurredAt),
    { type: event.type, at: event.occurredAt },
  ];
}

export function timesToday({ doneToday }: OpenAccount, type: Counted, now: Instant): number {
  return within(doneToday, now).filter((each) => each.type === type).length;
}

/** A refusal, once the day's limit is reached. */
export function overDailyLimit(
  account: OpenAccount,
  type: keyof typeof DAILY_LIMITS,
  now: Instant,
): Decision<never> | undefined {
  const [first, ...more] = within(account.doneToday, now).filter((each) => each.type === type);
  if (!first || 1 + more.length < DAILY_LIMITS[type]) return undefined;
  const retryAfterSeconds = Math.ceil((Date.parse(first.at) + DAY - Date.parse(now)) / 1000);
  return refuse('rate-limited', `This can be done ${DAILY_LIMITS[type]} times a day.`, {
    retryAfterSeconds,
  });
}
