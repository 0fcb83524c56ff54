import { MINUTE } from '@passledger/domain';
import { moment } from '../../words';
import type { Past } from '../past';
import type { ScratchMap } from '../../scratch';
import { refOf, timeOf, type EventRef, type Seen } from '../seen';
import { breach, KEPT, must, type Finding, type Statement } from '../statement';

/** By stream, the failure that reached the limit and has yet to be followed by its lock. */
const unlockedIn = (past: Past): ScratchMap<EventRef> => past.scratch.map('unlocked');

function notLocked(event: Seen, past: Past): Finding {
  const { lockedUntil } = past.of(event);
  return lockedUntil !== undefined && event.at < timeOf(lockedUntil)
    ? breach(`A guess was judged during a lock that ran until ${moment(lockedUntil)}.`)
    : KEPT;
}

export const lockFollowsFailures: Statement = {
  id: 'lock-follows-failures',
  clause: 'lock',
  says: "The policy's number of failures in a row brings a lock of the policy's length, during which no guess is judged.",
  on: {
    AttemptFailed(event, past) {
      const { failures = 0 } = past.of(event);
      if (failures + 1 >= past.policyOf(event).lockAfterFailures) {
        unlockedIn(past).set(`${event.revision + 1} ${event.stream}`, refOf(event));
      }
      return notLocked(event, past);
    },
    FailuresCleared: notLocked,
    LockImposed(event, past) {
      unlockedIn(past).delete(`${event.revision} ${event.stream}`);
      const { lockMinutes } = past.policyOf(event);
      return must(
        timeOf(event.data.until) >= event.at + lockMinutes * MINUTE,
        `The lock is shorter than ${lockMinutes} minutes.`,
      );
    },
  },
  *atEnd(past) {
    for (const event of unlockedIn(past).values()) {
      yield {
        outcome: 'breach',
        event,
        detail: 'This failure reached the limit, and no lock followed.',
      };
    }
  },
};
