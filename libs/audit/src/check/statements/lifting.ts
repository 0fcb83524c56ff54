import { DAY, MINUTE } from '@passledger/domain';
import { actorKey, isByAdmin, type AuditEvent } from '../audit-event';
import type { ReplayState } from '../state';
import { countOf, forgottenBy, inARow } from '../state/guesses';
import { breach, breachFrom, KEPT, note, type Finding, type Statement } from '../statement';
import { doubt } from './takeover';

type Lift = AuditEvent<'LockLifted' | 'AssistedResetPerformed'>;

function clearsOwnGuesses(event: Lift, state: ReplayState): Finding | undefined {
  if (!forgottenBy(event).includes('security-answers')) return undefined;
  if (event.type === 'AssistedResetPerformed' && event.data.endsAnswers) return undefined;
  const { actor, at } = event;
  if (state.release >= 3) {
    const count = countOf(state.of(event), 'security-answers');
    const source = `${actor.kind}:${actor.id ?? actor.name}`;
    const isLocked = count.locks.some((lock) => lock.source === source && at < lock.until);
    return isLocked || inARow(count, source) > 0
      ? breach(`${actor.name} cleared the count of their own wrong answers.`)
      : undefined;
  }

  // Earlier releases allowed it, so it is noted only where it went beyond what a lock permits.
  // A reset after exactly one lock is what an honest help desk does when the owner has forgotten.
  const tried = state.of(event).wrongAnswers?.find(({ who }) => who === actorKey(event));
  if (!tried) return undefined;
  const reached = event.type === 'LockLifted' ? tried.count : tried.count - 1;
  const gainsGuesses = state.everyPolicyAt(
    at,
    (policy) => reached >= policy.lockAfterFailures && at < tried.at + policy.lockMinutes * MINUTE,
  );
  const detail = `${actor.name} gave wrong answers ${tried.count} times and cleared that count, so may have guessed them.`;
  return gainsGuesses ? doubt(detail) : undefined;
}

function liftsAgain(event: Lift, state: ReplayState): Finding | undefined {
  const last = state.of(event).lifts?.find(({ who }) => who === actorKey(event));
  if (!last || event.at >= last.at + DAY || event.actor.kind === 'operator') return undefined;
  if (forgottenBy(event).every((secret) => secret === 'second-factor')) return undefined;
  const detail = `${event.actor.name} had already lifted a lock on this account within a day.`;
  return isByAdmin(event) ? note(detail) : breachFrom(3, state, detail);
}

export const liftsGiveNoGuesses: Statement = {
  id: 'lifts-give-no-guesses',
  clause: 'takeover',
  says: 'No member of staff clears the count of their own wrong answers, and only an administrator lifts locks on one account twice in a day.',
  on: {
    LockLifted: (event, state) =>
      clearsOwnGuesses(event, state) ?? liftsAgain(event, state) ?? KEPT,
    AssistedResetPerformed: (event, state) => clearsOwnGuesses(event, state) ?? KEPT,
  },
};
