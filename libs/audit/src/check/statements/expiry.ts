import { moment } from '../../words';
import { daysAfter, importLimit } from '../deadlines';
import { timeOf, type Seen } from '../seen';
import { breach, KEPT, must, type Finding, type Statement } from '../statement';

function endsBy({ data }: Seen<'PasswordChanged' | 'PasswordImported'>, limit: number): Finding {
  return timeOf(data.expiresAt) <= limit
    ? KEPT
    : breach(`Its expiry is ${moment(data.expiresAt)}, where the policy allows ${moment(limit)}.`);
}

export const expirySet: Statement = {
  id: 'expiry-set',
  clause: '25',
  says: "A chosen or imported password expires within the policy's maximum age.",
  on: {
    PasswordChanged: (event, past) =>
      endsBy(event, daysAfter(event.at, past.policyOf(event).maxAgeDays)),
    PasswordImported: (event, past) => endsBy(event, importLimit(event, past.policyOf(event))),
    ImportedPasswordFellShort(event, past) {
      const { importGraceDays } = past.policyOf(event);
      return must(
        timeOf(event.data.graceEndsAt) <= daysAfter(event.at, importGraceDays),
        `Its grace outlasts the policy's ${importGraceDays} days.`,
      );
    },
  },
};
