import { after, DAY, MINUTE } from '@passledger/domain';
import { findingsOf } from '../testing/findings';
import { ada, fail, lawful, lock } from '../testing/steps';
import type { TestLog } from '../testing/test-log';

function startedBy(release: number) {
  const log = lawful();
  log.add('installation', 'ReleaseStarted', { release });
  return log.wait(1);
}

/** Ten wrong guesses of a client's lock that client out of Ada's account. */
function lockedClient(log: TestLog, secret = 'password') {
  const wiki = log.client('wiki', 'verifier');
  const scope = { secret, source: 'client:wiki' };
  fail(log, 10, scope, wiki);
  const data = { ...scope, until: after(log.now, 15 * MINUTE), tellsOwner: true };
  ada('LockImposed', data, { by: wiki, mail: 'lock-notice' })(log);
  return wiki;
}

function changeBy(log: TestLog, by: any) {
  const { data } = lawful().changeUnmailed('ada');
  const expiresAt = after(log.now, 180 * DAY);
  return ada('PasswordChanged', { ...data, expiresAt }, { by, mail: 'change-notice' })(log);
}

describe.each<[string, string, (log: TestLog) => any]>([
  [
    "a client under another client's name",
    'known-caller',
    (log) => log.reset('ada', {}, { ...log.client('desk', 'helpdesk'), name: 'admin' }),
  ],
  [
    "a person under a client's id",
    'known-caller',
    (log) => changeBy(log, { kind: 'person', name: 'ada', id: 'admin' }),
  ],
  ['a change by a locked client', 'lock-holds', (log) => changeBy(log, lockedClient(log))],
  [
    'a change by a client while every source is locked',
    'lock-holds',
    (log) => {
      for (let n = 0; n < 20; n++) fail(log, 5, { source: `browser:${n}` });
      lock(log, { secret: 'password', tellsOwner: true });
      return changeBy(log, log.client('wiki', 'verifier'));
    },
  ],
  [
    'a recovery code from a client that is locked out of codes',
    'lock-holds',
    (log) => {
      const mail = 'factor-notice';
      ada('SecondFactorAdded', { factorId: 'app', kind: 'authenticator' }, { mail })(log);
      ada('RecoveryCodesIssued', { codesId: 'codes', renewed: false })(log);
      const by = lockedClient(log, 'second-factor');
      return ada('RecoveryCodeUsed', { codesId: 'codes', index: 3 }, { by, mail })(log);
    },
  ],
])('%s', (_, statement, forge) => {
  it.each([
    [3, 'breaches', 'notes'],
    [2, 'notes', 'breaches'],
  ] as const)('in a log of release %i is among the %s', async (release, kind, other) => {
    const log = startedBy(release);
    const forged = forge(log);
    const report = await log.check();
    expect(findingsOf(report, kind)).toEqual([[statement, log.lineOf(forged)]]);
    expect(findingsOf(report, other)).toEqual([]);
  });
});

it('lets another client change the password, and the locked one once its lock has ended', async () => {
  const [other, later] = [startedBy(3), startedBy(3)];
  lockedClient(other);
  changeBy(other, other.client('mail', 'verifier'));
  const wiki = lockedClient(later);
  changeBy(later.wait(15 * MINUTE), wiki);
  for (const log of [other, later])
    expect(await log.check()).toMatchObject({ compliant: true, notes: 0 });
});

it("notes a rehash by a locked client, which may have followed that client's last right guess", async () => {
  const log = startedBy(3);
  const formerHashId = log.change('ada').data.hashId;
  const by = lockedClient(log);
  const rehashed = ada('PasswordRehashed', { formerHashId, hashId: 'new' }, { by })(log);
  expect(findingsOf(await log.check(), 'notes')).toEqual([['lock-holds', log.lineOf(rehashed)]]);
});
