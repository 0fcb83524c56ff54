import { MINUTE } from '@passledger/domain';
import { moment } from '../../words';
import { whoIs } from '../account-past';
import { timeOf } from '../seen';
import { breach, KEPT, must, type Statement } from '../statement';

export const resetHasProof: Statement = {
  id: 'reset-has-proof',
  clause: '15',
  says: 'An assisted reset rests on photo ID with a note, on the supervisor on record, or on security questions that had been set.',
  on: {
    AssistedResetPerformed(event, past) {
      const { supervisor, questions } = past.of(event);
      const proof = event.data.proof as typeof event.data.proof | null | undefined;
      switch (proof?.type) {
        case 'photo-id':
          return must(Boolean(proof.noteId), 'There is no note of the ID that was sighted.');
        case 'supervisor':
          return must(
            Boolean(supervisor) && proof.supervisor === supervisor,
            `${proof.supervisor} vouched, but the supervisor on record was ${supervisor ?? 'no one'}.`,
          );
        case 'challenge':
          return must(Boolean(questions), 'The account had no security questions to answer.');
        default:
          return breach('No proof of identity was recorded.');
      }
    },
  },
};

export const resetBySecondPerson: Statement = {
  id: 'reset-by-second-person',
  clause: '15',
  says: 'No one resets their own account. Only an administrator resets a privileged account, or one whose mail they redirected.',
  on: {
    AssistedResetPerformed(event, past) {
      const { actor, subject, data } = event;
      const { roles = [], redirectors = [] } = past.of(event);
      const behind =
        data.onBehalfOf && 'accountName' in data.onBehalfOf && data.onBehalfOf.accountName;
      if ((actor.kind === 'person' && actor.name === subject) || behind === subject) {
        return breach(`${subject} reset their own account.`);
      }
      if (actor.roles?.includes('admin')) return KEPT;
      if (roles.length > 0)
        return breach(`The account is privileged, and ${actor.name} is no administrator.`);
      return must(
        !redirectors.includes(whoIs(event)),
        `${actor.name} had also changed the account's addresses.`,
      );
    },
  },
};

export const recoveryHasProof: Statement = {
  id: 'recovery-has-proof',
  clause: '15',
  says: 'A forgotten password is recovered with the latest link, once and in time, and with the security answers where the policy has them.',
  on: {
    RecoveryRequested(event, past) {
      const { recoveryLinkMinutes } = past.policyOf(event);
      return must(
        timeOf(event.data.expiresAt) <= event.at + recoveryLinkMinutes * MINUTE,
        `The link outlasts the policy's ${recoveryLinkMinutes} minutes.`,
      );
    },
    PasswordChanged(event, past) {
      const { reason, recovery } = event.data;
      if (reason !== 'recovered') return undefined;
      const { link } = past.of(event);
      if (!link || link.id !== recovery?.linkId)
        return breach('The link was unknown, spent or replaced.');
      if (event.at >= timeOf(link.expiresAt))
        return breach(`The link had expired at ${moment(link.expiresAt)}.`);
      return must(
        recovery.answered || past.policyOf(event).securityQuestions === 0,
        'The security questions were not answered.',
      );
    },
  },
};

export const importOnlyAtFirst: Statement = {
  id: 'import-only-at-first',
  clause: '15',
  says: 'An import replaces no password, which would be a reset without proof.',
  on: {
    PasswordImported(event, past) {
      const { issued, chosen, revoked } = past.of(event);
      return must(!issued && !chosen && !revoked, 'The account already had a password.');
    },
  },
};
