import { MINUTE } from '@passledger/domain';
import { moment } from '../../words';
import { actorKey, isByAdmin, isByOwner, timeOf, type AuditEvent } from '../audit-event';
import { mailed, toOwner } from '../mailed';
import { isPrivileged, shutAt } from '../state/account';
import { barredSince, breach, KEPT, must, type Judge, type Statement } from '../statement';

type Assisted = AuditEvent<'AssistedResetPerformed' | 'SecondFactorReset'>;

/** An operator holds the master key, and so needs neither proof nor a second person. */
function unlessByOperator(judge: Judge<Assisted>): Statement['on'] {
  return {
    AssistedResetPerformed: judge,
    SecondFactorReset: (event, state) =>
      event.actor.kind === 'operator' ? undefined : judge(event, state),
  };
}

export const resetHasProof: Statement = {
  id: 'reset-has-proof',
  clause: '15',
  says: 'An assisted reset of a password or a second factor rests on photo ID with a note, on the supervisor on record, or on security questions that had been set.',
  on: unlessByOperator((event, state) => {
    const { supervisor, answers } = state.of(event);
    const { proof } = event.data;
    switch (proof?.type) {
      case 'photo-id':
        return must(Boolean(proof.noteId), 'There is no note of the ID that was sighted.');
      case 'supervisor': {
        if (!supervisor || proof.supervisor !== supervisor) {
          return breach(
            `${proof.supervisor} vouched, but the supervisor on record was ${supervisor ?? 'no one'}.`,
          );
        }
        const why = `${supervisor} vouched, but was suspended or left`;
        return barredSince(shutAt(state.account(supervisor)), event.at, why) ?? KEPT;
      }
      case 'challenge':
        return must(Boolean(answers), 'The account had no security questions to answer.');
      default:
        return breach('No proof of identity was recorded.');
    }
  }),
};

export const resetBySecondPerson: Statement = {
  id: 'reset-by-second-person',
  clause: '15',
  says: 'No one resets their own account. Only an administrator resets a privileged account, or one whose mail they redirected.',
  on: unlessByOperator((event, state) => {
    const { actor, subject, data } = event;
    const account = state.of(event);
    const behind =
      data.onBehalfOf && 'accountName' in data.onBehalfOf && data.onBehalfOf.accountName;
    if (isByOwner(event) || behind === subject)
      return breach(`${subject} reset their own account.`);
    if (isByAdmin(event)) return KEPT;
    if (isPrivileged(account))
      return breach(`The account is privileged, and ${actor.name} is no administrator.`);
    return must(
      !account.redirectors?.includes(actorKey(event)),
      `${actor.name} had also changed the account's addresses.`,
    );
  }),
};

export const recoveryHasProof: Statement = {
  id: 'recovery-has-proof',
  clause: '15',
  says: 'A forgotten password is recovered with the latest link, once and in time, and with the security answers where the policy has them.',
  on: {
    RecoveryRequested(event, state) {
      const { recoveryLinkMinutes } = state.policyOf(event);
      return must(
        timeOf(event.data.expiresAt) <= event.at + recoveryLinkMinutes * MINUTE,
        `The link outlasts the policy's ${recoveryLinkMinutes} minutes.`,
      );
    },
    PasswordChanged(event, state) {
      const { reason, recovery } = event.data;
      if (reason !== 'recovered') return undefined;
      const { link, answers } = state.of(event);
      if (!link || link.id !== recovery?.linkId)
        return breach('The link was unknown, spent or replaced.');
      if (event.at >= timeOf(link.expiresAt))
        return breach(`The link had expired at ${moment(link.expiresAt)}.`);
      return must(
        recovery.answered ? answers !== undefined : state.policyOf(event).securityQuestions === 0,
        'The security questions were not answered.',
      );
    },
  },
};

export const recoveryMailed = mailed({
  id: 'recovery-mailed',
  clause: '15',
  says: 'The owner is mailed each recovery link, or why there could be none.',
  notifications: {
    'recovery-link': { RecoveryRequested: toOwner },
    'recovery-declined': { RecoveryDeclined: toOwner },
  },
});

export const importOnlyAtFirst: Statement = {
  id: 'import-only-at-first',
  clause: '15',
  says: 'An import replaces no password, which would be a reset without proof.',
  on: {
    PasswordImported(event, state) {
      const { issued, chosen, revoked } = state.of(event);
      return must(!issued && !chosen && !revoked, 'The account already had a password.');
    },
  },
};
