import { after, DAY, HOUR, MINUTE, PRESETS, type Recorded } from '@passledger/domain';
import { findingsOf } from '../testing/findings';
import { SERVICE, TestLog } from '../testing/test-log';
import { STATEMENTS } from './statements';

/** Breaks one statement in a lawful log of ada, and returns the event to blame. */
type Breaking = (log: TestLog) => Recorded;

const group = (log: TestLog, type: string, data = {}) => log.add('group-lab', type, data);
const generate = (log: TestLog, days = 180) =>
  group(log, 'GroupPasswordGenerated', {
    copyId: 'g1',
    expiresAt: after(log.now, days * DAY),
    policyVersion: 1,
  });
const createGroup = (log: TestLog) => {
  group(log, 'GroupCreated', { noteId: 'why', members: ['ada', 'bob'] });
  generate(log);
};
const collectGroup = (log: TestLog, accountName: string, copyId = 'g1') =>
  group(log, 'GroupPasswordCollected', { accountName, copyId });
const heighten = (log: TestLog, requirements: object) =>
  log.add('system-hr', 'SystemRequirementsSet', { requirements, policyVersion: 1 });
const grant = (log: TestLog) => {
  log.account('ada', 'SystemAccessGranted', { system: 'hr' });
  const notice = log.account('ada', 'RequirementsNoticeDue', { system: 'hr' });
  log.mail(notice, 'requirements-notice');
  return notice;
};
const compromise = (log: TestLog, told: string[], revoked = false) => {
  const event = log.account('ada', 'CompromiseReported', { revoked });
  for (const [kind, accountName] of Object.entries({
    owner: 'ada',
    security: null,
    supervisor: 'boss',
  })) {
    if (told.includes(kind)) log.mail(event, `compromise-${kind}`, { accountName });
  }
  return event;
};
const requestLink = (log: TestLog) =>
  log.account('ada', 'RecoveryRequested', { linkId: 'link', expiresAt: after(log.now, HOUR) });
const recover = (log: TestLog, answered = true) =>
  log.change('ada', { reason: 'recovered', recovery: { linkId: 'link', answered } });
const fail = (log: TestLog, times: number) =>
  Array.from({ length: times }, () => log.account('ada', 'AttemptFailed')).at(-1);
const lock = (log: TestLog, minutes = 15) =>
  log.account('ada', 'LockImposed', { until: after(log.now, minutes * MINUTE) });
const newcomer = (log: TestLog) => {
  log.register('eve');
  log.issue('eve');
  log.collect('eve');
};
const finishNewcomer = (log: TestLog, ...steps: string[]) => {
  newcomer(log);
  if (steps.includes('sign in')) log.use('eve', 'initial');
  if (steps.includes('acknowledge')) log.account('eve', 'PoliciesAcknowledged', { textVersion: 1 });
  if (steps.includes('questions')) log.account('eve', 'SecurityQuestionsSet', { count: 3 });
  return log.change('eve', { reason: 'issued', demanded: true });
};
const resetAndCollect = (log: TestLog) => {
  log.reset('ada');
  log.collect('ada');
};
const assign =
  (...roles: string[]) =>
  (log: TestLog) =>
    log.account('bob', 'StaffRolesAssigned', { roles });
const resetByBob = (log: TestLog) =>
  log.reset('ada', {}, { kind: 'person', name: 'bob', roles: ['helpdesk'] });
const importPassword = (log: TestLog, name: string, setAt = log.now) =>
  log.account(name, 'PasswordImported', { setAt, expiresAt: after(setAt, 180 * DAY) });
/** Runs the steps in order, and blames what the last one returns. */
const steps =
  (...each: ((log: TestLog) => unknown)[]): Breaking =>
  (log) =>
    each.map((step) => step(log)).at(-1) as Recorded;
const thenWait =
  (breaking: Breaking, time = 2 * DAY): Breaking =>
  (log) => {
    const blamed = breaking(log);
    log.wait(time);
    return blamed;
  };
const wait = (time: number) => (log: TestLog) => log.wait(time);

const BREACHES: Record<string, Record<string, Breaking>> = {
  'known-caller': {
    'an unregistered client': (log) => log.reset('ada', {}, { ...log.admin, id: 'ghost' }),
    'a revoked client': steps(
      (log) => log.add('client-admin', 'ClientRevoked'),
      wait(HOUR),
      (log) => log.reset('ada'),
    ),
    'a client with a role that it was not given': (log) =>
      log.reset('ada', {}, { ...log.client('wiki', 'verifier'), roles: ['helpdesk'] }),
    'a person with no such role': (log) =>
      log.reset('ada', {}, { kind: 'person', name: 'bob', roles: ['helpdesk'] }),
    'a person who has just been given another role': steps(assign('viewer'), resetByBob),
    'a person whose role was taken long before the latest change': steps(
      assign('helpdesk'),
      assign(),
      wait(HOUR),
      assign('viewer'),
      resetByBob,
    ),
  },
  'right-role': {
    'a reset by a verifier': (log) => log.reset('ada', {}, log.client('wiki', 'verifier')),
  },
  'security-told': {
    'a report kept from the security team': thenWait((log) =>
      compromise(log, ['owner', 'supervisor']),
    ),
  },
  'supervisor-told': {
    'a report kept from the supervisor': thenWait((log) => compromise(log, ['owner', 'security'])),
  },
  'revocation-holds': {
    'a change of a revoked password': steps(
      (log) => compromise(log, ['owner', 'security', 'supervisor'], true),
      (log) => log.change('ada'),
    ),
  },
  'suspension-holds': {
    'a change while suspended': steps(
      (log) => log.account('ada', 'AccessSuspended', { noteId: 'why', systems: null }),
      (log) => log.change('ada'),
    ),
    'a suspension without a reason': (log) =>
      log.account('ada', 'AccessSuspended', { systems: null }),
  },
  'policy-in-force': {
    'a decision under a replaced version': steps(
      (log) => log.amend({ minLength: 12 }),
      wait(HOUR),
      (log) => log.change('ada', { policyVersion: 1 }),
    ),
    'a decision under an unknown version': (log) => log.reset('ada', { policyVersion: 7 }),
  },
  'amendments-in-order': {
    'an amendment that reaches back': (log) => log.amend({}, after(log.now, -1)),
    'a skipped version': (log) =>
      log.add('policy', 'PolicyAmended', {
        version: 3,
        policy: PRESETS.anu,
        reachesExistingFrom: null,
      }),
  },
  'never-lower': {
    'a shorter length': (log) => heighten(log, { minLength: 9 }),
    'a longer life': (log) => heighten(log, { maxAgeDays: 181 }),
  },
  'strictest-lifetime': {
    "a password that outlasts its system's limit": steps(
      (log) => heighten(log, { maxAgeDays: 90 }),
      grant,
      wait(HOUR),
      (log) => log.change('ada'),
    ),
  },
  'requirements-published': {
    'a grant without a notice': thenWait(
      steps(
        (log) => heighten(log, { minLength: 20 }),
        (log) => log.account('ada', 'SystemAccessGranted', { system: 'hr' }),
      ),
    ),
    'a year without a notice': thenWait(
      steps((log) => heighten(log, { minLength: 20 }), grant),
      367 * DAY,
    ),
  },
  'requirements-mailed': {
    'an unsent notice': thenWait((log) =>
      log.account('ada', 'RequirementsNoticeDue', { system: 'hr' }),
    ),
  },
  'reset-has-proof': {
    'no proof': (log) => log.reset('ada', { proof: null }),
    'photo ID without a note': (log) => log.reset('ada', { proof: { type: 'photo-id' } }),
    'another supervisor': (log) =>
      log.reset('ada', { proof: { type: 'supervisor', supervisor: 'bob' } }),
    'a challenge without questions': steps(newcomer, (log) =>
      log.reset('eve', { proof: { type: 'challenge' } }),
    ),
  },
  'reset-by-second-person': {
    "one's own account": (log) => log.reset('ada', { onBehalfOf: { accountName: 'ada' } }),
    'a privileged account by the help desk': steps(
      (log) => log.account('ada', 'StaffRolesAssigned', { roles: ['security'] }),
      (log) => log.reset('ada', {}, log.client('desk', 'helpdesk')),
    ),
    'by whoever redirected the mail': (log) => {
      const both = log.client('both', 'helpdesk', 'provisioner');
      log.mail(log.account('ada', 'ContactChanged', {}, both), 'contact-notice');
      return log.reset('ada', {}, both);
    },
  },
  'recovery-has-proof': {
    'a link used twice': steps(
      (log) => log.amend({ minAgeHours: 0 }),
      requestLink,
      recover,
      recover,
    ),
    'a link used late': steps(requestLink, wait(HOUR), recover),
    'no answers': steps(requestLink, (log) => recover(log, false)),
    'a link with a long life': (log) =>
      log.account('ada', 'RecoveryRequested', { expiresAt: after(log.now, HOUR + 1) }),
  },
  'import-only-at-first': {
    'an import over a chosen password': (log) => importPassword(log, 'ada'),
    'an import over an issued password': steps(newcomer, (log) => importPassword(log, 'eve')),
    'an import over a revoked password': steps(
      (log) => compromise(log, ['owner', 'security', 'supervisor'], true),
      (log) => importPassword(log, 'ada'),
    ),
  },
  'reset-names-conductor': { 'a reset by no one': (log) => log.reset('ada', {}, SERVICE) },
  'collected-once': {
    'a second collection': steps(resetAndCollect, (log) => log.collect('ada')),
    'a late collection': steps(
      (log) => log.reset('ada'),
      wait(DAY),
      (log) => log.collect('ada'),
    ),
    'an older link': steps(
      (log) => log.reset('ada'),
      (log) => log.collect('ada', 'older'),
    ),
    'a use without a collection': steps(
      (log) => log.reset('ada'),
      (log) => log.use('ada', 'temporary'),
    ),
  },
  'link-mailed': {
    'an unsent link': thenWait(
      steps(
        (log) => log.register('eve'),
        (log) =>
          log.account('eve', 'InitialPasswordIssued', { expiresAt: after(log.now, 14 * DAY) }),
      ),
    ),
  },
  'group-members-only': {
    'an outsider': steps(createGroup, (log) => collectGroup(log, 'eve')),
    'a second collection': steps(
      createGroup,
      (log) => collectGroup(log, 'ada'),
      (log) => collectGroup(log, 'ada'),
    ),
    'an older password': steps(createGroup, (log) => collectGroup(log, 'ada', 'g0')),
    'no justification': (log) => group(log, 'GroupCreated', { members: [] }),
  },
  'group-password-replaced': {
    'kept after a member left': steps(createGroup, (log) =>
      group(log, 'GroupMemberRemoved', { accountName: 'bob' }),
    ),
    'kept for days after a member left': (log) => {
      createGroup(log);
      const left = group(log, 'GroupMemberRemoved', { accountName: 'bob' });
      generate(log.wait(2 * DAY));
      return left;
    },
    'kept after a suspension': thenWait(
      steps(createGroup, (log) =>
        log.account('ada', 'AccessSuspended', { noteId: 'why', systems: null }),
      ),
    ),
    'kept after an erasure': thenWait(
      steps(createGroup, (log) => log.account('ada', 'AccountErased')),
    ),
  },
  'group-password-expires': { 'a long life': steps(createGroup, (log) => generate(log, 181)) },
  'initial-lifetime': {
    'a long life': (log) => log.issue('eve', { expiresAt: after(log.now, 15 * DAY) }),
    'a late use': steps(newcomer, wait(14 * DAY), (log) => log.use('eve', 'initial')),
    'a use after it was replaced': (log) => log.use('ada', 'initial'),
  },
  'initial-only-at-first': { 'issuing in place of a reset': (log) => log.issue('ada') },
  'steps-before-password': {
    'no sign-in': (log) => finishNewcomer(log, 'acknowledge', 'questions'),
    'no acknowledgement': (log) => finishNewcomer(log, 'sign in', 'questions'),
    'an acknowledgement of an older text': steps(
      (log) => log.amend({ acknowledgementText: 'New' }),
      (log) => finishNewcomer(log, 'sign in', 'acknowledge', 'questions'),
    ),
    'no questions': (log) => finishNewcomer(log, 'sign in', 'acknowledge'),
    'too few questions': (log) => log.account('ada', 'SecurityQuestionsSet', { count: 2 }),
  },
  'minimum-age': {
    'a millisecond early': steps(
      (log) => log.change('ada'),
      wait(DAY - 1),
      (log) => log.change('ada'),
    ),
    'a demand that nothing explains': steps(
      (log) => log.change('ada'),
      (log) => log.change('ada', { demanded: true }),
    ),
    'under an amendment that does not reach the password': steps(
      (log) => log.change('ada'),
      (log) => log.amend({ minAgeHours: 0 }),
      (log) => log.change('ada'),
    ),
  },
  'expiry-set': {
    'a long life': (log) => log.change('ada', { expiresAt: after(log.now, 180 * DAY + 1) }),
    'no expiry': (log) => log.change('ada', { expiresAt: null }),
    'an import dated in the future': (log) => importPassword(log, 'eve', after(log.now, DAY)),
    'an import that starts the period again': (log) =>
      log.account('eve', 'PasswordImported', {
        setAt: after(log.now, -DAY),
        expiresAt: after(log.now, 180 * DAY),
      }),
  },
  'reminder-mailed': {
    'an unsent reminder': thenWait((log) => log.account('ada', 'ExpiryReminderDue')),
  },
  'reset-mailed': {
    'a change that was never mailed': thenWait((log) => log.changeUnmailed('ada')),
    'a reset that was never mailed': thenWait((log) => {
      const reset = log.reset('ada');
      log.events.splice(-2, 1);
      return reset;
    }),
    'one of two addresses': thenWait((log) => {
      const change = log.changeUnmailed('ada');
      log.mail(change, 'change-notice', { copies: 2 });
      return change;
    }),
    'a notice dropped as superseded': (log) => {
      const change = log.changeUnmailed('ada');
      log.mail(change, 'change-notice', { reason: 'superseded' }, 'MailDropped');
      return change;
    },
  },
  'history-kept': { 'a shortened history': (log) => log.change('ada', { historySize: 4 }) },
  'temporary-lifetime': {
    'a long life': (log) => log.reset('ada', { expiresAt: after(log.now, 25 * HOUR) }),
    'a late use': steps(resetAndCollect, wait(DAY), (log) => log.use('ada', 'temporary')),
    'a late change': steps(
      resetAndCollect,
      (log) => log.use('ada', 'temporary'),
      wait(DAY),
      (log) => log.change('ada', { reason: 'issued' }),
    ),
  },
  'temporary-used-once': {
    'a second use': steps(
      resetAndCollect,
      (log) => log.use('ada', 'temporary'),
      (log) => log.use('ada', 'temporary'),
    ),
  },
  'expired-change-is-reset': {
    'a reset passed off as a change': steps(wait(180 * DAY), (log) => log.change('ada')),
    'the same after an amendment brought the expiry forward': steps(
      (log) => log.amend({ maxAgeDays: 30 }, log.now),
      wait(30 * DAY),
      (log) => log.change('ada'),
    ),
    'an expiry that had not come': (log) => log.change('ada', { reason: 'expired' }),
  },
  'lock-follows-failures': {
    'no lock': (log) => fail(log, 10),
    'a short lock': steps(
      (log) => fail(log, 10),
      (log) => lock(log, 14),
    ),
    'a guess during a lock': steps(
      (log) => fail(log, 10),
      lock,
      (log) => fail(log, 1),
    ),
    'a right guess during a lock': steps(
      (log) => fail(log, 10),
      lock,
      (log) => log.account('ada', 'FailuresCleared'),
    ),
  },
  'events-readable': {
    'a newer version': (log) =>
      log.add('installation', 'MasterKeyRotated', {}, SERVICE, { version: 2 }),
    'no valid time': (log) =>
      log.add('installation', 'MasterKeyRotated', {}, SERVICE, { occurredAt: 'soon' }),
    'a decision that names no policy version': (log) =>
      log.change('ada', { policyVersion: undefined, expiresAt: null, historySize: 0 }),
    'data of another shape': (log) =>
      log.add('system-hr', 'SystemRequirementsSet', { policyVersion: 1 }),
  },
};

const lawful = () => new TestLog().onboard('ada', 'boss').wait(2 * DAY);

describe.each(Object.entries(BREACHES))('%s', (id, cases) => {
  it.each(Object.entries(cases))('is breached by %s', async (_, breaking) => {
    const log = lawful();
    const blamed = breaking(log);
    const report = await log.check();
    expect(findingsOf(report, 'breaches')).toEqual([[id, log.lineOf(blamed)]]);
    expect(report).toMatchObject({ compliant: false, verification: { intact: true } });
  });
});

it('has a breaking log for every statement that can be breached', () => {
  expect(STATEMENTS.map(({ id }) => id).filter((id) => !(id in BREACHES))).toEqual([
    'alarms-shown',
  ]);
});

describe('what is no breach', () => {
  const NOTED: Record<string, [string, Breaking]> = {
    'mail that is still waiting': [
      'reset-mailed',
      thenWait((log) => log.changeUnmailed('ada'), DAY),
    ],
    'mail after an outage': [
      'reset-mailed',
      (log) => {
        const change = log.changeUnmailed('ada');
        log.wait(3 * DAY).mail(change, 'change-notice');
        return change;
      },
    ],
    'mail that the server refused': [
      'reset-mailed',
      (log) => {
        const change = log.changeUnmailed('ada');
        log.mail(change, 'change-notice', {}, 'MailRefused');
        return change;
      },
    ],
    'no security mailbox': [
      'security-told',
      (log) => {
        const report = compromise(log, ['owner', 'supervisor']);
        log.mail(
          report,
          'compromise-security',
          { accountName: null, reason: 'no-recipient' },
          'MailDropped',
        );
        return report;
      },
    ],
    'a group password about to be replaced': [
      'group-password-replaced',
      steps(createGroup, (log) =>
        log.account('ada', 'AccessSuspended', { noteId: 'why', systems: null }),
      ),
    ],
    'an early change for a stricter system': [
      'minimum-age',
      steps(
        (log) => log.change('ada'),
        (log) => heighten(log, { minLength: 20 }),
        grant,
        (log) => log.change('ada', { demanded: true }),
      ),
    ],
    'an early change for a new staff role': [
      'minimum-age',
      steps(
        (log) => log.change('ada'),
        (log) => log.account('ada', 'StaffRolesAssigned', { roles: ['viewer'] }),
        (log) => log.change('ada', { demanded: true }),
      ),
    ],
    'an early change for an amendment': [
      'minimum-age',
      steps(
        (log) => log.change('ada'),
        (log) => log.amend({ minLength: 20 }, log.now),
        (log) => log.change('ada', { demanded: true }),
      ),
    ],
    'an integrity alarm': [
      'alarms-shown',
      (log) => {
        const alarm = log.add('alarm-x', 'IntegrityAlarmRaised', {
          stream: 'x',
          revision: 0,
          fault: 'seal',
        });
        log.mail(alarm, 'integrity-alarm', { accountName: null });
        return alarm;
      },
    ],
  };

  it.each(Object.entries(NOTED))('only notes %s', async (_, [id, act]) => {
    const log = lawful();
    const noted = act(log);
    const report = await log.check();
    expect(findingsOf(report, 'breaches')).toEqual([]);
    expect(findingsOf(report, 'notes')).toEqual([[id, log.lineOf(noted)]]);
  });

  it('lets a command use what it read a moment before it appended', async () => {
    const log = lawful();
    const expiresAt = after(log.now, 180 * DAY);
    heighten(log, { maxAgeDays: 30 });
    grant(log);
    log.amend({ maxAgeDays: 90 });
    log.add('client-admin', 'ClientRevoked');
    log.wait(2000).change('ada', { policyVersion: 1, expiresAt });
    expect(await log.check()).toMatchObject({ compliant: true, notes: 0 });
  });

  it('lets a person use a role that was taken a moment before', async () => {
    const log = lawful();
    steps(assign('helpdesk'), wait(HOUR), assign('viewer'), assign(), wait(2000), resetByBob)(log);
    expect(await log.check()).toMatchObject({ compliant: true, notes: 0 });
  });

  it('lets a link lapse, and a mail carry an earlier time than its cause', async () => {
    const log = lawful();
    const issued = log.account('eve', 'InitialPasswordIssued', {
      expiresAt: after(log.now, 14 * DAY),
    });
    log.wait(-MINUTE).mail(issued, 'claim-link', { reason: 'superseded' }, 'MailDropped');
    expect(await log.wait(9 * DAY).check()).toMatchObject({ compliant: true, notes: 0 });
  });
});
