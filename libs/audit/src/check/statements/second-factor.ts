import { atOnce } from '../at-once';
import { mailed, toOwner } from '../mailed';
import { breach, must, type Statement } from '../statement';
import { SUSPECT_PERIOD } from './takeover';

export const factorUsed: Statement = {
  id: 'factor-used',
  clause: 'factor',
  says: 'Staff who have a second factor sign in with it, and each recovery code works once.',
  on: {
    StaffSignedIn: (event, state) =>
      state.of(event).factors && must(event.data.secondFactor, 'The second factor was skipped.'),
    RecoveryCodeUsed(event, state) {
      const { codes } = state.of(event);
      if (codes?.id !== event.data.codesId) return breach("Those codes were not the account's.");
      return must(!codes.used.includes(event.data.index), 'That code had been used before.');
    },
  },
};

const CODES = 'a set of recovery codes';

export const codesComeWithFactor = atOnce({
  id: 'codes-come-with-factor',
  clause: 'factor',
  says: 'Recovery codes come with the first factor, and with each authenticator app.',
  causes: {
    SecondFactorAdded: (event, state) =>
      (event.data.kind === 'authenticator' || !state.of(event).factors) && [CODES],
  },
  acts: { RecoveryCodesIssued: ({ data }) => !data.renewed && CODES },
});

const removalOf = (id: string): string => `the removal of factor ${id}`;
const END_OF_CODES = 'the end of the recovery codes';

export const lateFactorsRevoked = atOnce({
  id: 'late-factors-revoked',
  clause: 'factor',
  says: 'A revocation removes the factors and codes of the 30 days before it, and no older ones.',
  causes: {
    CompromiseReported(event, state) {
      if (!event.data.revoked) return false;
      const { factors = [], codes } = state.of(event);
      const isLate = ({ at }: { at: number }): boolean => event.at < at + SUSPECT_PERIOD;
      const removals = factors.filter(isLate).map(({ id }) => removalOf(id));
      return codes && isLate(codes) ? [...removals, END_OF_CODES] : removals;
    },
  },
  acts: {
    SecondFactorRemoved: ({ data }) => data.cause !== 'owner' && removalOf(data.factorId),
    RecoveryCodesRevoked: () => END_OF_CODES,
  },
});

export const factorsMailed = mailed({
  id: 'factor-mailed',
  clause: 'factor',
  says: 'The owner is mailed whenever a factor is added or removed, and a recovery code is used or renewed.',
  notifications: {
    'factor-notice': {
      SecondFactorAdded: toOwner,
      SecondFactorRemoved: toOwner,
      SecondFactorReset: toOwner,
      RecoveryCodeUsed: toOwner,
      RecoveryCodesIssued: (event) => event.data.renewed && toOwner(event),
    },
  },
});
