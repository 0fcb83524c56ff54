import { DAY, reinstateAccess, reportCompromise } from '..';
import {
  ADMIN,
  at,
  by,
  changed,
  codesIssued,
  ENROLLED,
  factorAdded,
  OWN_ADDRESS,
  OWNER,
  RESET,
  times,
  compromised,
  givenAccount,
  ONBOARDED,
  QUESTIONS_SET,
  SUSPENSION,
} from '../testing/spec';

describe('a compromise (clauses 3 and 9)', () => {
  const report =
    (more = {}, offset = 0) =>
    (account) =>
      reportCompromise(
        account,
        {
          actor: ADMIN,
          noteId: 'note',
          revoke: false,
          keysMade: [],
          bareContactId: 'bare',
          ...more,
        },
        at(offset),
      );
  const reported = (revoked, more = {}) => ({
    ...compromised(revoked),
    data: { ...compromised(revoked).data, ...(revoked && { endsAnswers: revoked }), ...more },
  });

  it('names the supervisor to tell, and the keys that the person made', () => {
    const keysMade = [{ client: 'c1', name: 'Backup' }];
    givenAccount(...ONBOARDED)
      .when(report())
      .records(compromised(false));
    givenAccount(...ONBOARDED)
      .when(report({ keysMade }))
      .records(reported(false, { keysMade }));
  });

  it('ends the answers with a revocation', () => {
    givenAccount(...ONBOARDED)
      .when(report({ revoke: true }))
      .records(reported(true));
    expect(givenAccount(...ONBOARDED, reported(true)).state).toMatchObject({ questionsId: null });
  });

  it('shows the factors of the last 30 days, which a revocation removes', () => {
    const late = { lateFactors: ['authenticator'] };
    const enrolled = givenAccount(...ENROLLED);
    enrolled.when(report({}, 30 * DAY - 1)).records(reported(false, late));
    enrolled
      .when(report({ revoke: true }, 30 * DAY - 1))
      .records(
        reported(true, late),
        { type: 'RecoveryCodesRevoked', data: { codesId: 'codes' } },
        { type: 'SecondFactorRemoved', data: { ...factorAdded('app').data, cause: 'revocation' } },
      );
    enrolled.when(report({ revoke: true }, 30 * DAY)).records(reported(true));
  });

  it('revokes recovery codes that were renewed lately, and leaves the older factor', () =>
    givenAccount(...ENROLLED, { ...codesIssued('new', true), at: 40 * DAY })
      .when(report({ revoke: true }, 40 * DAY))
      .records(reported(true), { type: 'RecoveryCodesRevoked', data: { codesId: 'new' } }));

  it('withdraws a recovery address that the password set lately, and any link that went to it', () => {
    const WITHDRAWN = {
      type: 'RecoveryAddressWithdrawn',
      data: { contactId: 'bare', formerContactId: 'contact' },
    } as const;
    const addressed = givenAccount(...ONBOARDED, OWN_ADDRESS);
    addressed.when(report({}, 30 * DAY - 1)).records(reported(false), WITHDRAWN);
    addressed.when(report({}, 30 * DAY)).records(reported(false));
    givenAccount(...ONBOARDED, OWN_ADDRESS, RESET)
      .when(report())
      .records(reported(false), WITHDRAWN, {
        type: 'IssuedCopyDiscarded',
        data: { copyId: 'copy' },
      });
  });

  it('is reported by the owner ten times a day, and by security at any time', () => {
    const own = (count) =>
      givenAccount(...ONBOARDED, ...times(count, by(OWNER, compromised(false))));
    own(9)
      .when(report({ actor: OWNER }))
      .records(reported(false));
    own(10)
      .when(report({ actor: OWNER }, DAY - 1))
      .refuses('rate-limited', { retryAfterSeconds: 1 });
    own(10)
      .when(report({ actor: OWNER }, DAY))
      .records(reported(false));
    own(10).when(report()).records(reported(false));
  });

  it("is security's to report once the history holds twenty that the owner reported", () => {
    const changes = (count) =>
      Array.from({ length: count }, (_, n) =>
        changed(`p${n}`, 0, { afterOwnReport: true, historySize: n + 2 }),
      );
    givenAccount(...ONBOARDED, ...changes(19))
      .when(report({ actor: OWNER }))
      .records(reported(false));
    givenAccount(...ONBOARDED, ...changes(20))
      .when(report({ actor: OWNER }))
      .refuses('rate-limited');
    givenAccount(...ONBOARDED, ...changes(20))
      .when(report())
      .records(reported(false));
  });

  it('discards answers that the stolen password could have set, and no others', () => {
    const updated = { ...QUESTIONS_SET, data: { ...QUESTIONS_SET.data, updated: true } };
    expect(givenAccount(...ONBOARDED, updated, compromised(false)).state).toMatchObject({
      questionsId: null,
    });
    expect(givenAccount(...ONBOARDED, compromised(false)).state).toMatchObject({
      questionsId: 'questions',
    });
  });
});

describe('a suspension (clause 5b)', () => {
  const BAN = { type: 'AccessSuspended', data: { noteId: 'note', systems: ['hr'] } } as const;
  const lift =
    (systems, actor = ADMIN) =>
    (account) =>
      reinstateAccess(account, { actor, noteId: null, systems });

  it('is lifted wholly, or for the systems that it named', () => {
    givenAccount(SUSPENSION)
      .when(lift(null))
      .records({ type: 'AccessReinstated', data: { noteId: null, systems: null } });
    givenAccount(BAN)
      .when(lift(['hr']))
      .records({ type: 'AccessReinstated', data: { noteId: null, systems: ['hr'] } });
    givenAccount(BAN)
      .when(lift(['mail']))
      .records();
    givenAccount(SUSPENSION)
      .when(lift(['hr']))
      .refuses('invalid-request', { field: 'systems' });
  });

  it('is never lifted by the person under it', () => {
    givenAccount(BAN)
      .when(lift(null, { kind: 'person', name: 'u1', roles: ['admin'] }))
      .refuses('forbidden');
  });
});
