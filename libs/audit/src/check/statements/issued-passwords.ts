import { moment } from '../../words';
import { lifetimeOf } from '../deadlines';
import type { Past } from '../past';
import type { Issued } from '../past/password';
import { timeOf, type Seen } from '../seen';
import { breach, must, type Finding, type Judge, type Judges, type Statement } from '../statement';

function lasts(
  kind: Issued['kind'],
): Judge<Seen<'InitialPasswordIssued' | 'AssistedResetPerformed'>> {
  return (event, past) => {
    const end = event.at + lifetimeOf(kind, past.policyOf(event));
    const { expiresAt } = event.data;
    return must(
      timeOf(expiresAt) === end,
      `It expires at ${moment(expiresAt)}, where the policy says ${moment(end)}.`,
    );
  };
}

/** Neither a sign-in nor the change that it leads to may come after the password's end. */
function usedInTime(kind: Issued['kind']): Judges {
  const inTime = (event: Seen, past: Past): Finding | undefined => {
    const { issued } = past.of(event);
    if (issued?.kind !== kind) return undefined;
    return must(
      event.at < timeOf(issued.expiresAt),
      `The ${kind} password had expired at ${moment(issued.expiresAt)}.`,
    );
  };
  return {
    PasswordChanged: inTime,
    IssuedPasswordUsed(event, past) {
      if (event.data.kind !== kind) return undefined;
      return inTime(event, past) ?? breach(`The account had no ${kind} password.`);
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
    InitialPasswordIssued: (event, past) =>
      must(!past.of(event).history, 'The owner had already chosen a password.'),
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
    IssuedPasswordUsed(event, past) {
      const { issued } = past.of(event);
      return issued?.kind === 'temporary'
        ? must(issued.uses === 0, 'It had been used before.')
        : undefined;
    },
  },
};
