import {
  accounts,
  assistedReset,
  collectIssuedPassword,
  DAY,
  discardExpiredCopy,
  HOUR,
  issueInitialPassword,
} from '..';
import {
  ADMIN,
  ANU,
  at,
  client,
  compromised,
  endingAt,
  given,
  givenAccount,
  ISSUED,
  ONBOARDED,
  REDIRECTED,
  RESET,
  STAFF,
  SUSPENSION,
} from '../testing/spec';

const issue = (account, actor = client('hr', 'provisioner')) =>
  issueInitialPassword(account, { hashId: 'issued', copyId: 'copy', actor }, ANU, at(0));

describe('an initial password (clause 22)', () => {
  it('expires 14 days after it is issued', () => givenAccount().when(issue).records(ISSUED));

  it('can be issued again until the owner has chosen one', () => {
    givenAccount(ISSUED).when(issue).records(ISSUED);
    givenAccount(...ONBOARDED)
      .when(issue)
      .refuses('already-chosen');
    givenAccount(...ONBOARDED, RESET)
      .when(issue)
      .refuses('already-chosen');
  });

  it('is no way round a revocation', () =>
    givenAccount(ISSUED, compromised(true)).when(issue).refuses('already-chosen'));

  it('of a privileged account needs an administrator', () => {
    givenAccount(STAFF).when(issue).refuses('forbidden');
    givenAccount(STAFF)
      .when((account) => issue(account, ADMIN))
      .records(ISSUED);
  });

  it('needs an account', () => {
    given(accounts).when(issue).refuses('not-found');
    givenAccount({ type: 'AccountErased', data: {} }).when(issue).refuses('closed');
  });

  it('issued again, discards the answers that the earlier holder set', () => {
    const { state } = givenAccount(...ONBOARDED.slice(0, 3), ISSUED);
    expect(state).toMatchObject({ questionsId: null, acknowledgedText: null });
  });
});

describe('the sealed copy (clause 18)', () => {
  const collect =
    (offset, copyId = 'copy') =>
    (account) =>
      collectIssuedPassword(account, copyId, at(offset));
  const COLLECTED = { type: 'IssuedPasswordCollected', data: { copyId: 'copy' } } as const;

  it('can be collected until the last millisecond', () => {
    givenAccount(ISSUED)
      .when(collect(14 * DAY - 1))
      .records(COLLECTED);
    givenAccount(ISSUED)
      .when(collect(14 * DAY))
      .refuses('link-gone');
    givenAccount(RESET)
      .when(collect(24 * HOUR - 1))
      .records(COLLECTED);
    givenAccount(RESET)
      .when(collect(24 * HOUR))
      .refuses('link-gone');
  });

  it('is collected once, and is then no longer needed', () => {
    const collected = givenAccount(ISSUED, COLLECTED);
    collected.when(collect(0)).refuses('link-gone');
    expect(accounts.secretsOf(collected.state)).toEqual(['person', 'issued']);
  });

  it('dies with a newer password', () =>
    givenAccount(ISSUED).when(collect(0, 'older')).refuses('link-gone'));

  it('is discarded when it expires, and not before', () => {
    givenAccount(ISSUED)
      .when((a) => discardExpiredCopy(a, at(14 * DAY - 1)))
      .records();
    givenAccount(ISSUED)
      .when((a) => discardExpiredCopy(a, at(14 * DAY)))
      .records({ type: 'IssuedCopyDiscarded', data: { copyId: 'copy' } });
  });
});

describe('an assisted reset (clauses 15 and 28)', () => {
  const reset =
    (more = {}) =>
    (account) =>
      assistedReset(
        account,
        { ...RESET.data, actor: client('desk', 'helpdesk'), ...more },
        ANU,
        at(0),
      );

  it('gives a temporary password for 24 hours', () =>
    givenAccount(...ONBOARDED)
      .when(reset())
      .records(RESET));

  it('takes only the supervisor on record', () => {
    const proof = { type: 'supervisor', supervisor: 'boss' } as const;
    givenAccount()
      .when(reset({ proof }))
      .records({ ...RESET, data: { ...RESET.data, proof } });
    givenAccount()
      .when(reset({ proof: { ...proof, supervisor: 'u2' } }))
      .refuses('proof-rejected');
  });

  it('does not take a supervisor who is suspended, has ended or is erased', () => {
    const proof = { type: 'supervisor', supervisor: 'boss' };
    for (const event of [SUSPENSION, endingAt(0), { type: 'AccountErased', data: {} } as const]) {
      givenAccount()
        .when(reset({ proof, supervisor: givenAccount(event).state }))
        .refuses('proof-rejected');
    }
  });

  it("is never of one's own account, even for an administrator", () => {
    givenAccount()
      .when(reset({ actor: { kind: 'person', name: 'u1', roles: ['admin'] } }))
      .refuses('forbidden');
    givenAccount()
      .when(reset({ actor: ADMIN, onBehalfOf: { accountName: 'u1' } }))
      .refuses('forbidden');
  });

  it('of a privileged account needs an administrator', () => {
    givenAccount(STAFF).when(reset()).refuses('forbidden');
    givenAccount(STAFF)
      .when(reset({ actor: ADMIN }))
      .records(RESET);
  });

  it('is closed to anyone who has redirected the mail, short of an administrator', () => {
    const both = client('both', 'provisioner', 'helpdesk');
    const redirected = givenAccount(
      { ...REDIRECTED, actor: both },
      { ...REDIRECTED, actor: ADMIN },
    );
    redirected.when(reset({ actor: both })).refuses('forbidden');
    redirected.when(reset()).records(RESET);
    redirected.when(reset({ actor: ADMIN })).records(RESET);
  });

  it('clears a lock and ends sessions, but keeps the history and a suspension', () => {
    const past = [
      ...ONBOARDED,
      SUSPENSION,
      { type: 'LockImposed', data: { until: at(HOUR), policyVersion: 1 } } as const,
    ];
    const before: any = givenAccount(...past).state;
    expect(before.guesses.password.locks).toHaveLength(1);
    expect(givenAccount(...past, RESET).state).toMatchObject({
      guesses: { password: { locks: [] } },
      sessionEpoch: before.sessionEpoch + 1,
      history: ['first'],
      suspended: true,
    });
  });
});
