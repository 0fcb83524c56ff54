import { refuse, type Decision } from '../decider';
import type { Dated, Instant } from '../envelope';
import { POLICY_FIELDS } from '../policy/policy';
import { after, DAY, passed } from '../time';
import type { AccountEvent } from './events';
import { isOwner, type DoneToday, type OpenAccount } from './state';

interface Limit<Event extends AccountEvent> {
  readonly times: number;
  /** Without it, every event of the type counts. */
  counts?(event: Dated<Event>, account: OpenAccount): boolean;
}

/** How often each event may happen to an account in a day, so that none floods the log or mail. */
const DAILY_LIMITS = {
  SecurityQuestionsSet: { times: 10 },
  CompromiseReported: { times: 10, counts: ({ actor }, account) => isOwner(actor, account) },
  RecoveryAddressProposed: { times: 10 },
  SecondFactorAdded: { times: 20 },
  RecoveryCodesIssued: { times: 20 },
  // The policy sets the real limit. This is the highest that it can be.
  RecoveryRequested: { times: POLICY_FIELDS.recoveryLinksPerDay.max },
  RecoveryDeclined: { times: 1 },
  LockImposed: { times: 1, counts: ({ data }) => data.tellsOwner === true },
  // Otherwise help desk staff with a stolen password could guess second-factor codes without end.
  LockLifted: { times: 1, counts: ({ data }) => data.codes === true },
} satisfies { [Event in AccountEvent as Event['type']]?: Limit<Event> };

type Limited = keyof typeof DAILY_LIMITS;

function isCounted(account: OpenAccount, event: Dated<AccountEvent>): boolean {
  const limits: Partial<Record<string, Limit<AccountEvent>>> = DAILY_LIMITS;
  const limit = limits[event.type];
  return limit !== undefined && (limit.counts?.(event, account) ?? true);
}

function lastDay({ doneToday }: OpenAccount, now: Instant): DoneToday {
  return doneToday.filter(({ at }) => !passed(after(at, DAY), now));
}

export function evolveDoneToday(account: OpenAccount, event: Dated<AccountEvent>): DoneToday {
  if (!isCounted(account, event)) return account.doneToday;
  return [...lastDay(account, event.occurredAt), { type: event.type, at: event.occurredAt }];
}

/** The events of this type that count towards the limit, oldest first. */
export function occasionsToday(account: OpenAccount, type: Limited, now: Instant): DoneToday {
  return lastDay(account, now).filter((each) => each.type === type);
}

/** A refusal, once the day's limit is reached. */
export function overDailyLimit(
  account: OpenAccount,
  type: Limited,
  now: Instant,
): Decision<never> | undefined {
  const { times } = DAILY_LIMITS[type];
  const occasions = occasionsToday(account, type, now);
  const [first] = occasions;
  if (!first || occasions.length < times) return undefined;
  const retryAfterSeconds = Math.ceil((Date.parse(first.at) + DAY - Date.parse(now)) / 1000);
  return refuse('rate-limited', `This can be done ${times} times a day.`, { retryAfterSeconds });
}
