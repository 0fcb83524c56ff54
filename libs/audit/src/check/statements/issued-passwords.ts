import { moment } from '../../words';
import { timeOf, type AuditEvent } from '../audit-event';
import { lifetimeOf } from '../deadlines';
import type { ReplayState } from '../state';
import type { IssuedPassword } from '../state/password';
import { breach, must, type Finding, type Judge, type Judges, type Statement } from '../statement';

function lasts(
  kind: IssuedPassword['kind'],
): Judge<AuditEvent<'InitialPasswordIssued' | 'AssistedResetPerformed'>> {
  return (event, state) => {
    const end = event.at + lifetimeOf(kind, state.policyOf(event));
    const { expiresAt } = event.data;
    return must(
      timeOf(expiresAt) === end,
      `It expires at ${moment(expiresAt)}, where the policy says ${moment(end)}.`,
    );
  };
}

/** Neither a sign-in nor the change that it leads to may come after the password's end. */
function usedInTime(kind: IssuedPassword['kind']): Judges {
  const inTime = (event: AuditEvent, state: ReplayState): Finding | undefined => {
    const { issued } = state.of(event);
    if (issued?.kind !== kind) return undefined;
    return must(
      event.at < timeOf(issued.expiresAt),
      `The ${kind} password had expired at ${moment(issued.expiresAt)}.`,
    );
  };
  return {
    PasswordChanged: inTime,
    IssuedPasswordUsed(event, state) {
      if (event.data.kind !== kind) return undefined;
      return inTime(event, state) ?? breach(`The account had no ${kind} password.`);
    },
  };
}

export const initialLifetime: Statement = {
  id: 'initial-lifetime',
  clause: '22',
  says: "An initial password expires after the policy's number of days, and is not used later.",
  on: { InitialPasswordIssued: lasts('initial'), ...usedInTime('initial') },
};

export const initialOnlyAtFirst: Statement = {
  id: 'initial-only-at-first',
  clause: '22',
  says: 'No initial password is issued once the owner has chosen one, which would be a reset without proof.',
  on: {
    InitialPasswordIssued: (event, state) =>
      must(!state.of(event).history, 'The owner had already chosen a password.'),
  },
};

export const temporaryLifetime: Statement = {
  id: 'temporary-lifetime',
  clause: '28',
  says: "A temporary password expires after the policy's number of hours, and is not used later.",
  on: { AssistedResetPerformed: lasts('temporary'), ...usedInTime('temporary') },
};

export const temporaryUsedOnce: Statement = {
  id: 'temporary-used-once',
  clause: '28',
  says: 'A temporary password opens the portal only once.',
  on: {
    IssuedPasswordUsed(event, state) {
      const { issued } = state.of(event);
      return issued?.kind === 'temporary'
        ? must(issued.uses === 0, 'It had been used before.')
        : undefined;
    },
  },
};
