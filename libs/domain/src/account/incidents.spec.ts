import { reinstateAccess, reportCompromise } from '..';
import {
  ADMIN,
  compromised,
  givenAccount,
  ONBOARDED,
  QUESTIONS_SET,
  SUSPENSION,
} from '../testing/spec';

describe('a compromise (clauses 3 and 9)', () => {
  it('names the supervisor to tell', () => {
    givenAccount(...ONBOARDED)
      .when((account) => reportCompromise(account, { noteId: 'note', revoke: true }))
      .records(compromised(true));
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
