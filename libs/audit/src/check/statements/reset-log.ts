import type { AuditEvent } from '../audit-event';
import { hadExpired } from '../deadlines';
import { must, type Finding, type Statement } from '../statement';

function namesConductor({ actor, at, subject }: AuditEvent): Finding {
  return must(
    ['client', 'person', 'operator'].includes(actor.kind) &&
      Boolean(actor.name && subject) &&
      Number.isFinite(at),
    'The time, the account or who conducted the reset is missing.',
  );
}

export const resetNamesConductor: Statement = {
  id: 'reset-names-conductor',
  clause: '16',
  says: 'Every reset, whether assisted, self-service, after expiry or of a second factor, records its time, the account and who conducted it.',
  on: {
    AssistedResetPerformed: namesConductor,
    SecondFactorReset: namesConductor,
    PasswordChanged: (event) =>
      ['recovered', 'expired'].includes(event.data.reason) ? namesConductor(event) : undefined,
  },
};

export const expiredChangeIsReset: Statement = {
  id: 'expired-change-is-reset',
  clause: '29',
  says: 'A password set after the old one had expired is recorded as a reset, and no other claims to be.',
  on: {
    PasswordChanged(event, state) {
      const { reason } = event.data;
      const { chosen } = state.of(event);
      const expired = chosen !== undefined && hadExpired(chosen, event, state);
      if (reason === 'expired') return must(expired, 'The old password had not expired.');
      if (!expired) return undefined;
      return must(
        reason === 'recovered',
        'The old password had expired, yet this is not in the reset log.',
      );
    },
  },
};
