import { moment } from '../../words';
import { timeOf, type AuditEvent } from '../audit-event';
import { daysAfter, importLimit } from '../deadlines';
import { breach, KEPT, must, type Finding, type Statement } from '../statement';

function endsBy(
  { data }: AuditEvent<'PasswordChanged' | 'PasswordImported'>,
  limit: number,
): Finding {
  return timeOf(data.expiresAt) <= limit
    ? KEPT
    : breach(`Its expiry is ${moment(data.expiresAt)}, where the policy allows ${moment(limit)}.`);
}

export const expirySet: Statement = {
  id: 'expiry-set',
  clause: '25',
  says: "A chosen or imported password expires within the policy's maximum age.",
  on: {
    PasswordChanged: (event, state) =>
      endsBy(event, daysAfter(event.at, state.policyOf(event).maxAgeDays)),
    PasswordImported: (event, state) => endsBy(event, importLimit(event, state.policyOf(event))),
    ImportedPasswordFellShort(event, state) {
      const { importGraceDays } = state.policyOf(event);
      return must(
        timeOf(event.data.graceEndsAt) <= daysAfter(event.at, importGraceDays),
        `Its grace outlasts the policy's ${importGraceDays} days.`,
      );
    },
  },
};
