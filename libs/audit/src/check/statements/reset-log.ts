import { hadExpired } from '../deadlines';
import { must, type Statement } from '../statement';

export const resetNamesConductor: Statement = {
  id: 'reset-names-conductor',
  clause: '16',
  says: 'An assisted reset records its time, the account and the authenticated caller who conducted it.',
  on: {
    AssistedResetPerformed: ({ actor, at, subject }) =>
      must(
        ['client', 'person', 'operator'].includes(actor.kind) &&
          Boolean(actor.name && subject) &&
          Number.isFinite(at),
        'The time, the account or who conducted the reset is missing.',
      ),
  },
};

export const expiredChangeIsReset: Statement = {
  id: 'expired-change-is-reset',
  clause: '29',
  says: 'A password set after the old one had expired is recorded as a reset, and no other claims to be.',
  on: {
    PasswordChanged(event, past) {
      const { reason } = event.data;
      const { chosen } = past.of(event);
      const expired = chosen !== undefined && hadExpired(chosen, event, past);
      if (reason === 'expired') return must(expired, 'The old password had not expired.');
      if (!expired) return undefined;
      return must(
        reason === 'recovered',
        'The old password had expired, yet this is not in the reset log.',
      );
    },
  },
};
