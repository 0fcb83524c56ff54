import { DAY } from '@passledger/domain';
import { actorKey, type AuditEvent } from '../audit-event';

/** What each member of staff has done about an account's locks. */
export interface LiftState {
  /** Each one's wrong tries at the present answers. Neither a lock nor a lift resets the count. */
  wrongAnswers?: readonly { readonly who: string; readonly count: number; readonly at: number }[];
  /** The lifts of the last day. */
  lifts?: readonly { readonly who: string; readonly at: number }[];
}

export function trackLifts(
  { wrongAnswers, lifts = [] }: LiftState,
  event: AuditEvent,
): LiftState | undefined {
  const { at } = event;
  switch (event.type) {
    case 'AttemptFailed': {
      if (event.data.secret !== 'security-answers' || event.data.linkId) return undefined;
      const who = actorKey(event);
      const count = (wrongAnswers?.find((each) => each.who === who)?.count ?? 0) + 1;
      const others = wrongAnswers?.filter((each) => each.who !== who) ?? [];
      return { wrongAnswers: [...others, { who, count, at }] };
    }
    case 'SecurityQuestionsSet':
      return wrongAnswers && { wrongAnswers: undefined };
    case 'LockLifted': {
      const who = actorKey(event);
      const others = lifts.filter((each) => each.who !== who && at < each.at + DAY);
      return { lifts: [...others, { who, at }] };
    }
    default:
      return undefined;
  }
}
