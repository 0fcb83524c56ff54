import { DAY, HOUR, judgeAccountAttempt, liftLock, MINUTE } from '..';
import {
  ADMIN,
  ANU,
  at,
  changed,
  client,
  DESK,
  ENROLLED,
  givenAccount,
  RESET,
  times,
} from '../testing/spec';

const IDS = { password: 'first', 'security-answers': 'questions', 'second-factor': 'app' };
const SCOPE = { secret: 'password', source: 'client:wifi' };
const WRONG = 'invalid-credentials';

const failed = (more = {}): any => ({
  type: 'AttemptFailed',
  data: { ...SCOPE, policyVersion: 1, ...more },
});
const lockOfAll = (offset = 0, more = {}): any => ({
  type: 'LockImposed',
  data: { secret: 'password', until: at(offset + 15 * MINUTE), policyVersion: 1, ...more },
});
const lock = (more = {}, offset = 0) => lockOfAll(offset, { ...SCOPE, ...more });
const cleared = (more = {}): any => ({ type: 'FailuresCleared', data: { ...SCOPE, ...more } });
const told = { tellsOwner: true };

const after = (...past) => givenAccount(...ENROLLED, ...past);
const attempt =
  (outcome, more: any = {}, offset = 0) =>
  (account) => {
    const secretId = IDS[more.secret ?? 'password'];
    const made = { ...SCOPE, secretId, outcome, mustRecord: false, ...more };
    return judgeAccountAttempt(account, made, ANU, at(offset));
  };

describe('failures from one source', () => {
  it('lock it out at the tenth in a row', () => {
    after(...times(8, failed()))
      .when(attempt('wrong'))
      .refuses(WRONG, {}, failed());
    after(...times(9, failed()))
      .when(attempt('wrong'))
      .refuses(WRONG, {}, failed(), lock(told));
    after(...times(9, failed()), cleared())
      .when(attempt('wrong'))
      .refuses(WRONG, {}, failed());
  });

  it('are not judged for 15 minutes, and then count afresh', () => {
    const locked = after(...times(10, failed()), lock());
    for (const outcome of ['right', 'wrong', 'not-a-guess'])
      locked.when(attempt(outcome, {}, 15 * MINUTE - 1)).refuses('locked');
    locked.when(attempt('right', {}, 15 * MINUTE)).records();
    locked.when(attempt('wrong', {}, 15 * MINUTE)).refuses(WRONG, {}, failed());
  });

  it("neither lock another source, nor are cleared by another's success", () => {
    const other = { source: 'browser:1' };
    after(lock()).when(attempt('right', other)).records();
    after(...times(9, failed()))
      .when(attempt('wrong', other))
      .refuses(WRONG, {}, failed(other));
    after(...times(9, failed()), failed(other), cleared(other))
      .when(attempt('wrong'))
      .refuses(WRONG, {}, failed(), lock(told));
  });

  it('are cleared by an event only when there are any', () => {
    after().when(attempt('right')).records();
    after(...times(9, failed()))
      .when(attempt('right'))
      .records(cleared());
    after()
      .when(attempt('right', { mustRecord: true }))
      .records(cleared());
  });

  it('do not include the password that was just replaced', () =>
    after(...times(9, failed()))
      .when(attempt('not-a-guess'))
      .refuses(WRONG));

  it('do not include a password that was replaced while it was being hashed', () =>
    after(RESET).when(attempt('right')).refuses(WRONG));
});

describe('failures from all sources', () => {
  const spread = (count) =>
    Array.from({ length: count }, (_, n) => failed({ source: `client:${n}` }));

  it('lock every source at the hundredth within 15 minutes', () => {
    const last = 15 * MINUTE - 1;
    after(...spread(98))
      .when(attempt('wrong'))
      .refuses(WRONG, {}, failed());
    after(...spread(99))
      .when(attempt('wrong', {}, last))
      .refuses(WRONG, {}, failed(), lockOfAll(last, told));
    after(...spread(99))
      .when(attempt('wrong', {}, last + 1))
      .refuses(WRONG, {}, failed());
    after(lockOfAll())
      .when(attempt('right', { source: 'browser:1' }))
      .refuses('locked');
  });

  it('include those that a success has cleared for its source', () =>
    after(...spread(90), ...times(9, failed()), cleared())
      .when(attempt('wrong'))
      .refuses(WRONG, {}, failed(), lockOfAll(0, told)));

  it('are what a lock that names no source or secret is about', () => {
    const locked = after({ type: 'LockImposed', data: { until: at(HOUR), policyVersion: 1 } });
    locked.when(attempt('right')).refuses('locked');
    locked.when(attempt('right', { secret: 'security-answers' })).records();
  });
});

describe.each(['security-answers', 'second-factor'])('guesses at the %s', (secret) => {
  it('have a count of their own, which no password clears', () => {
    after(...times(9, failed()))
      .when(attempt('wrong', { secret }))
      .refuses(WRONG, {}, failed({ secret }));
    after(...times(9, failed({ secret })), cleared(), changed('second'))
      .when(attempt('wrong', { secret }))
      .refuses(WRONG, {}, failed({ secret }), lock({ secret, ...told }));
  });

  it('have a lock of their own', () => {
    after(lock()).when(attempt('right', { secret })).records();
    after(lock({ secret })).when(attempt('right')).records();
    after(lock({ secret })).when(attempt('right', { secret })).refuses('locked');
  });
});

it('tells the owner of one lock a day', () => {
  const again = after(lock(told), ...times(9, failed()));
  again.when(attempt('wrong', {}, DAY - 1)).refuses(WRONG, {}, failed(), lock({}, DAY - 1));
  again.when(attempt('wrong', {}, DAY)).refuses(WRONG, {}, failed(), lock(told, DAY));
});

describe('a recovery link', () => {
  const LINK = {
    type: 'RecoveryRequested',
    data: { linkId: 'link', expiresAt: at(HOUR), policyVersion: 1 },
  };
  const ENDED = { type: 'RecoveryLinkEnded', data: { linkId: 'link', policyVersion: 1 } } as const;
  const through = { secret: 'security-answers', linkId: 'link' };

  it('ends with the fifth wrong set of answers, whatever came between', () => {
    const wrong = (count) =>
      after(LINK, ...times(count, failed(through)), cleared({ secret: through.secret }));
    wrong(3).when(attempt('wrong', through)).refuses(WRONG, {}, failed(through));
    wrong(4).when(attempt('wrong', through)).refuses(WRONG, {}, failed(through), ENDED);
    after(LINK, ENDED).when(attempt('right', through)).refuses('link-gone');
  });

  it('is not charged with answers given to the help desk', () =>
    after(LINK, ...times(4, failed({ secret: through.secret })))
      .when(attempt('wrong', through))
      .refuses(WRONG, {}, failed(through)));
});

it('takes a recovery code once', () => {
  const code = (codeIndex, secretId = 'codes') =>
    attempt('right', { secret: 'second-factor', secretId, codeIndex });
  const used = (index) =>
    ({
      type: 'RecoveryCodeUsed',
      data: { codesId: 'codes', index, contactId: 'contact' },
    }) as const;
  after().when(code(0)).records(used(0));
  after(used(0)).when(code(0)).refuses(WRONG);
  after(used(0)).when(code(1)).records(used(1));
  after().when(code(0, 'older')).refuses(WRONG);
});

describe('lifting a lock', () => {
  const LIFTED = { type: 'LockLifted', data: {} } as const;
  const lift =
    (offset, actor = DESK) =>
    (account) =>
      liftLock(account, actor, at(offset));
  const byDesk = (event) => ({ ...event, actor: DESK });

  it('is recorded only while there is one', () => {
    after(lock())
      .when(lift(15 * MINUTE - 1))
      .records(LIFTED);
    after(lock())
      .when(lift(15 * MINUTE))
      .records();
    after(lock(), LIFTED).when(attempt('right')).records();
  });

  it('is allowed to an administrator again within the day', () => {
    after(lock(), { ...LIFTED, actor: ADMIN }, lock())
      .when(lift(0, ADMIN))
      .records(LIFTED);
  });

  it('is allowed to each member of staff once a day', () => {
    const again = (offset) => after(lock(), byDesk(LIFTED), lock({}, offset));
    again(DAY - 1)
      .when(lift(DAY - 1))
      .refuses('forbidden');
    again(DAY).when(lift(DAY)).records(LIFTED);
    again(0)
      .when(lift(0, client('colleague', 'helpdesk')))
      .records(LIFTED);
    after(lock(), byDesk(LIFTED), lock(), lock({ secret: 'second-factor' }))
      .when(lift(0))
      .records({
        type: 'LockLifted',
        data: { codes: true, keeps: ['password', 'security-answers'] },
      });
  });

  it("leaves the lifter's own wrong answers counted", () => {
    const own = { secret: 'security-answers', source: 'client:desk' };
    const keeping = { type: 'LockLifted', data: { keeps: ['security-answers'] } } as const;
    after(byDesk(lock(own)))
      .when(lift(0))
      .refuses('forbidden');
    after(byDesk(lockOfAll(0, { secret: own.secret })))
      .when(lift(0))
      .refuses('forbidden');
    after(failed(own), lock()).when(lift(0)).records(keeping);
    after(byDesk(lock(own)), keeping)
      .when(attempt('right', own))
      .refuses('locked');
  });

  it('ends a lock on codes once a day, which a reset never does', () => {
    const codes = { secret: 'second-factor' };
    const withCodes = { type: 'LockLifted', data: { codes: true } } as const;
    after(lock(codes)).when(lift(0)).records(withCodes);
    after(lock(codes), withCodes).when(lift(0)).records();
    after(lock(codes), withCodes, lock(codes)).when(lift(0)).records();
    after(lock(codes), withCodes, lock(codes), lock()).when(lift(0)).records(LIFTED);
    after(lock(), LIFTED, lock(codes)).when(lift(0)).records(withCodes);
    after(lock(codes), LIFTED, RESET).when(attempt('right', codes)).refuses('locked');
  });
});
