import { DAY } from '@passledger/domain';
import { ADMIN, at, givenAccount, policyHistory } from '../../domain/src/testing/spec';
import { topicOf } from './topic-of';

const IMPORTED = {
  type: 'PasswordImported',
  data: {
    hashId: 'hash',
    earlierHashIds: [],
    setAt: at(-170 * DAY),
    expiresAt: at(10 * DAY),
    policyVersion: 1,
  },
} as const;
const FELL_SHORT = {
  type: 'ImportedPasswordFellShort',
  data: { graceEndsAt: at(30 * DAY), policyVersion: 2 },
} as const;

it.each([
  [175, 5],
  [365, 30],
])(
  'gives an imported password, under an amended life of %d days, %d more',
  async (maxAgeDays, days) => {
    const history = policyHistory({ from: 0, changes: { maxAgeDays } });
    const cause: any = { ...FELL_SHORT, stream: 'account-u1', occurredAt: at(0), actor: ADMIN };
    const circumstances: any = {
      ledger: { policies: { history: () => Promise.resolve(history) } },
      account: givenAccount(IMPORTED, FELL_SHORT).state,
      now: at(0),
      time: String,
    };
    const notification = { causeId: 'cause', kind: 'import-notice', accountName: 'u1' } as const;
    expect(await topicOf(notification, cause, circumstances)).toEqual({
      kind: 'import-notice',
      until: at(days * DAY),
    });
  },
);
