import { after, DAY, HOUR, MINUTE, PRESETS } from '@passledger/domain';
import { findingsOf } from '../testing/findings';
import {
  ada,
  assign,
  collectGroup,
  compromise,
  createGroup,
  endIn,
  fail,
  generate,
  grant,
  group,
  heighten,
  lawful,
  lock,
  newcomer,
  recover,
  redirect,
  registerSystem,
  requestLink,
  resetAndCollect,
  resetByBob,
  steps,
  suspend,
  thenWait,
  timerRuns,
  upgrade,
  wait,
  type Step,
} from '../testing/steps';
import { person, SERVICE, type TestLog } from '../testing/test-log';
import { STATEMENTS } from './statements';

const finishNewcomer = (log: TestLog, ...done: string[]) => {
  newcomer(log);
  if (done.includes('sign in')) log.use('eve', 'initial');
  if (done.includes('acknowledge')) log.account('eve', 'PoliciesAcknowledged', { textVersion: 1 });
  if (done.includes('questions')) log.account('eve', 'SecurityQuestionsSet', { count: 3 });
  return log.change('eve', { reason: 'issued', demanded: true });
};
const importPassword = (
  log: TestLog,
  name: string,
  setAt = log.now,
  expiresAt = after(setAt, 180 * DAY),
) => log.account(name, 'PasswordImported', { earlierHashIds: [], setAt, expiresAt });
const registerEve = (log: TestLog) => log.register('eve');
const announcing = (log: TestLog) => log.add('installation', 'ReleaseStarted', { release: 3 });
const expire =
  (inDays: number, tellsOwner = true): Step =>
  (log) => {
    const data = { kind: 'chosen', expiresAt: after(log.now, inDays * DAY), tellsOwner };
    return ada('PasswordExpired', data, { by: SERVICE, mail: tellsOwner ? 'expired-notice' : '' })(
      log,
    );
  };
const aboutEnd =
  (type: string, mail?: string): Step =>
  (log) => {
    const { endsAt } = log.events.findLast((event) => event.type === 'AccountDatesSet').data;
    return ada(type, { endsAt }, { by: SERVICE, mail })(log);
  };
const unannounced = (setDeadline: Step) =>
  thenWait(
    steps(announcing, (log) => {
      const blamed = setDeadline(log);
      timerRuns(log);
      return blamed;
    }),
  );
const OPERATOR = { kind: 'operator', name: 'root' } as const;

/** Ada's password is two days old, and this is a reminder of its end. */
const remind = (days: number, data = {}, mail: string | undefined = 'expiry-reminder') =>
  ada('ExpiryReminderDue', { days, expiresAt: '2026-07-04T09:00:00.000Z', ...data }, { mail });
const eraseBob = (log: TestLog) => log.account('bob', 'AccountErased');

const addFactor = steps(
  upgrade,
  ada('SecondFactorAdded', { factorId: 'app', kind: 'authenticator' }, { mail: 'factor-notice' }),
  ada('RecoveryCodesIssued', { codesId: 'codes', renewed: false }),
);
const useCode = ada('RecoveryCodeUsed', { codesId: 'codes', index: 3 }, { mail: 'factor-notice' });
const ownAddress = steps(
  (log) =>
    ada(
      'RecoveryAddressProposed',
      { linkId: 'own', expiresAt: after(log.now, DAY) },
      { mail: 'address-link' },
    )(log),
  ada('ContactChanged', { linkId: 'own' }, { by: person('ada'), mail: 'contact-notice' }),
);
const STRANGERS = { secret: 'password', source: 'anyone' };
const failFromBrowsers = (log: TestLog) =>
  Array.from({ length: 20 }, (_, n) => fail(log, 5, { source: `browser:${n}` })).at(-1);
const lockStrangers = steps(
  (log) => fail(log, 10, STRANGERS),
  (log) => lock(log, { ...STRANGERS, tellsOwner: true }),
);

const startThirdRelease = (log: TestLog) =>
  log.add('installation', 'ReleaseStarted', { release: 3 });
const lockCodesAndLift = steps(
  (log) => fail(log, 10, { ...STRANGERS, secret: 'second-factor' }),
  (log) => lock(log, { ...STRANGERS, secret: 'second-factor' }),
  (log) => log.add('account-ada', 'LockLifted', { codes: true }, log.admin),
);

const BREACHES: Record<string, Record<string, Step>> = {
  'known-caller': {
    'an unregistered client': (log) => log.reset('ada', {}, { ...log.admin, id: 'ghost' }),
    'a revoked client': steps(
      (log) => log.add('client-admin', 'ClientRevoked', {}, log.admin),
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
    'the help desk collecting a temporary password': (log) => {
      const desk = log.client('desk', 'helpdesk');
      log.reset('ada', {}, desk);
      return log.account(
        'ada',
        'IssuedPasswordCollected',
        { copyId: log.copyIn('account-ada') },
        desk,
      );
    },
    'an outsider adding themselves to a group': steps(createGroup, (log) => {
      log.onboard('eve');
      const added = group(log, 'GroupMemberAdded', { accountName: 'eve' }, person('eve'));
      log.mail(added, 'group-notice', { accountName: 'eve' });
      return added;
    }),
    "a member collecting another's copy": steps(createGroup, (log) =>
      group(
        log,
        'GroupPasswordCollected',
        { accountName: 'ada', copyId: log.copyIn('group-lab') },
        person('bob'),
      ),
    ),
    "a grant by another system's owner": steps(registerSystem, (log) =>
      log.account(
        'ada',
        'SystemAccessGranted',
        { system: 'hr' },
        log.client('wiki', 'system-owner'),
      ),
    ),
    "a provisioner changing a privileged account's addresses": steps(assign('viewer'), (log) =>
      redirect(log, 'bob', log.client('hr', 'provisioner')),
    ),
  },
  'caller-in-good-standing': {
    'suspended staff': steps(assign('helpdesk'), suspend('bob'), wait(HOUR), resetByBob),
    'staff past their end date': steps(assign('helpdesk'), endIn('bob', 1), wait(HOUR), resetByBob),
    'staff whose password was reset': steps(
      assign('helpdesk'),
      (log) => log.reset('bob'),
      wait(HOUR),
      resetByBob,
    ),
    'staff whose password has expired': steps(assign('helpdesk'), wait(179 * DAY), resetByBob),
    'staff who never signed in': steps(upgrade, assign('helpdesk'), resetByBob),
    'staff without the second factor that the policy demands': steps(
      assign('helpdesk'),
      (log) => log.amend({ staffSecondFactor: true }),
      wait(HOUR),
      resetByBob,
    ),
    'a suspended member': steps(
      createGroup,
      suspend('ada'),
      (log) => generate(log),
      wait(HOUR),
      (log) => collectGroup(log, 'ada'),
    ),
  },
  'security-told': {
    "an administrator's key that was made quietly": thenWait(
      steps(upgrade, (log) =>
        log.add('client-x', 'ClientCreated', { id: 'x', roles: ['admin'] }, log.admin),
      ),
    ),
    'a report kept from the security team': thenWait((log) =>
      compromise(log, {}, { told: ['owner', 'supervisor'] }),
    ),
  },
  'supervisor-told': {
    'a report kept from the supervisor': thenWait((log) =>
      compromise(log, {}, { told: ['owner', 'security'] }),
    ),
  },
  'revocation-holds': {
    'a change of a revoked password': steps(
      (log) => compromise(log, { revoked: true }),
      (log) => log.change('ada'),
    ),
  },
  'suspension-holds': {
    'a change while suspended': steps(
      (log) => log.account('ada', 'AccessSuspended', { noteId: 'why', systems: null }),
      (log) => log.change('ada'),
    ),
    'a change after the end date': steps(endIn('ada', 0), (log) => log.change('ada')),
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
      log.add(
        'policy',
        'PolicyAmended',
        {
          version: 3,
          policy: PRESETS.anu,
          reachesExistingFrom: null,
        },
        log.admin,
      ),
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
    'a change of requirements without a notice': thenWait((log) => {
      const last = steps((log) => heighten(log, { minLength: 20 }), grant)(log);
      heighten(log.wait(DAY), { minLength: 24 });
      return last;
    }),
    'a year without a notice': thenWait(
      steps((log) => heighten(log, { minLength: 20 }), grant),
      367 * DAY,
    ),
  },
  'requirements-mailed': {
    'an unsent notice': thenWait(
      steps(
        (log) => heighten(log, { minLength: 20 }),
        ada('SystemAccessGranted', { system: 'hr' }),
        ada('RequirementsNoticeDue', { system: 'hr' }),
      ),
    ),
  },
  'reset-has-proof': {
    'no proof': (log) => log.reset('ada', { proof: null }),
    'photo ID without a note': (log) => log.reset('ada', { proof: { type: 'photo-id' } }),
    'another supervisor': (log) =>
      log.reset('ada', { proof: { type: 'supervisor', supervisor: 'bob' } }),
    'a suspended supervisor': steps(
      (log) => log.register('boss'),
      suspend('boss'),
      wait(HOUR),
      (log) => log.reset('ada', { proof: { type: 'supervisor', supervisor: 'boss' } }),
    ),
    'a second factor removed on no note': steps(
      addFactor,
      ada('SecondFactorReset', { proof: { type: 'photo-id' } }, { mail: 'factor-notice' }),
    ),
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
      redirect(log, 'ada', both);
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
    'a link with a long life': (log) => requestLink(log, 'ada', HOUR + 1),
  },
  'recovery-mailed': { 'an unsent refusal': thenWait(ada('RecoveryDeclined')) },
  'import-only-at-first': {
    'an import over a chosen password': (log) => importPassword(log, 'ada'),
    'an import over an issued password': steps(newcomer, (log) => importPassword(log, 'eve')),
    'an import over a revoked password': steps(
      (log) => compromise(log, { revoked: true }),
      (log) => importPassword(log, 'ada'),
    ),
  },
  'reset-names-conductor': {
    'a reset by no one': (log) => log.reset('ada', {}, { ...log.admin, name: '' }),
  },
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
  'copy-follows-address': {
    'a link that outlives its address': steps(
      (log) => log.reset('ada'),
      (log) => redirect(log, 'ada', log.admin),
    ),
  },
  'expired-copy-destroyed': {
    'a copy kept by a running service': thenWait((log) => {
      const reset = log.reset('ada');
      timerRuns(log.wait(DAY));
      return reset;
    }),
  },
  'link-mailed': {
    'a link that no event called for': (log) => log.mail(log.register('eve'), 'claim-link'),
    'an unsent link': thenWait(
      steps(
        (log) => log.register('eve'),
        (log) =>
          log.account('eve', 'InitialPasswordIssued', {
            copyId: 'c',
            expiresAt: after(log.now, 14 * DAY),
          }),
      ),
    ),
  },
  'group-members-only': {
    'an outsider': steps(createGroup, (log) => collectGroup(log.onboard('eve'), 'eve')),
    'a second collection': steps(
      createGroup,
      (log) => collectGroup(log, 'ada'),
      (log) => collectGroup(log, 'ada'),
    ),
    'an older password': steps(createGroup, (log) => collectGroup(log, 'ada', 'g0')),
    'no justification': (log) => {
      const created = group(log, 'GroupCreated', { members: [] });
      generate(log, { reason: 'created', members: [] });
      return created;
    },
  },
  'group-password-replaced': {
    'kept after a suspension': thenWait(
      steps(createGroup, (log) =>
        log.account('ada', 'AccessSuspended', { noteId: 'why', systems: null }),
      ),
    ),
    'kept after a compromise of someone who held it': thenWait(
      steps(
        upgrade,
        createGroup,
        (log) => collectGroup(log, 'ada'),
        (log) => compromise(log),
      ),
    ),
    'kept after an erasure': thenWait(
      steps(createGroup, (log) => log.account('ada', 'AccountErased')),
    ),
  },
  'group-password-expires': {
    'a long life': steps(createGroup, (log) =>
      generate(log, { expiresAt: after(log.now, 181 * DAY) }),
    ),
    'kept past its expiry': thenWait(createGroup, 182 * DAY),
    'replaced days after its expiry by a running service': (log) => {
      const generated = createGroup(log);
      for (const name of ['ada', 'bob'])
        log.account(name, 'PasswordChangeDemanded', { cause: 'import' });
      timerRuns(log.wait(180 * DAY));
      generate(log.wait(2 * DAY));
      return generated;
    },
    'kept past the expiry that an amendment gave it': thenWait((log) => {
      const generated = createGroup(log);
      log.amend({ maxAgeDays: 30 }, log.now);
      return generated;
    }, 32 * DAY),
  },
  'ended-members-leave': { 'a member who stays': thenWait(steps(createGroup, endIn('ada', HOUR))) },
  'group-gets-password': {
    'the same one after a member left': steps(createGroup, (log) =>
      group(log, 'GroupMemberRemoved', { accountName: 'bob' }),
    ),
    'the same one for days after a member left': (log) => {
      createGroup(log);
      const left = group(log, 'GroupMemberRemoved', { accountName: 'bob' });
      generate(log.wait(2 * DAY), { members: ['ada'] });
      return left;
    },
    none: (log) => group(log, 'GroupCreated', { noteId: 'why', members: [] }),
  },
  'members-mailed': {
    'a new member who is not told': thenWait(
      steps(createGroup, registerEve, (log) =>
        group(log, 'GroupMemberAdded', { accountName: 'eve' }),
      ),
    ),
  },
  'initial-lifetime': {
    'a long life': steps(registerEve, (log) =>
      log.issue('eve', { expiresAt: after(log.now, 15 * DAY) }),
    ),
    'a late use': steps(newcomer, wait(14 * DAY), (log) => log.use('eve', 'initial')),
    'a use after it was replaced': (log) => log.use('ada', 'initial'),
  },
  'initial-only-at-first': { 'issuing in place of a reset': (log) => log.issue('ada') },
  'steps-before-password': {
    'no sign-in': (log) => {
      log.reset('ada');
      log.collect('ada');
      return log.change('ada', { reason: 'issued' });
    },
    'no acknowledgement': (log) => finishNewcomer(log, 'sign in', 'questions'),
    'an acknowledgement of an older text': steps(
      (log) => log.amend({ acknowledgementText: 'New' }),
      (log) => finishNewcomer(log, 'sign in', 'acknowledge', 'questions'),
    ),
    'no questions': (log) => finishNewcomer(log, 'sign in', 'acknowledge'),
    'too few questions': ada(
      'SecurityQuestionsSet',
      { count: 2, updated: true },
      { mail: 'questions-notice' },
    ),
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
    'an import dated in the future': steps(registerEve, (log) =>
      importPassword(log, 'eve', after(log.now, DAY)),
    ),
    'an import that starts the period again': steps(registerEve, (log) =>
      importPassword(log, 'eve', after(log.now, -DAY), after(log.now, 180 * DAY)),
    ),
  },
  'reminder-in-time': {
    'an early one': remind(14),
    'one of another date': steps(
      wait(164 * DAY),
      remind(14, { expiresAt: '2026-07-03T09:00:00.000Z' }),
    ),
    'the same one again': steps(wait(164 * DAY), remind(14), remind(14)),
    'one to a suspended owner': steps(upgrade, suspend('ada'), wait(164 * DAY), remind(14)),
  },
  'reminder-falls-due': {
    'none from a running service': thenWait(
      steps(eraseBob, (log) => {
        const chosen = log.change('ada');
        timerRuns(log.wait(166 * DAY));
        return chosen;
      }),
    ),
    "none before a system's shorter life ends": thenWait(
      steps(upgrade, (log) => {
        heighten(log, { maxAgeDays: 30 });
        grant(log);
        const granted = log.events.findLast(({ type }) => type === 'SystemAccessGranted');
        timerRuns(log.wait(14 * DAY));
        return granted;
      }),
    ),
  },
  'announcement-true': {
    'an expiry that has not come': steps(announcing, expire(178)),
    'an expiry at another time': steps(announcing, wait(179 * DAY), expire(0)),
    'the same expiry again': steps(announcing, wait(178 * DAY), expire(0), expire(0)),
    'an expiry from before the upgrade': steps(wait(179 * DAY), announcing, expire(-1)),
    'an expiry that the owner was not told of': steps(
      announcing,
      wait(178 * DAY),
      expire(0, false),
    ),
    'an end that has not come': steps(announcing, endIn('ada', DAY), aboutEnd('AccountEnded')),
    'the same end again': steps(
      announcing,
      endIn('ada', 0),
      aboutEnd('AccountEnded'),
      aboutEnd('AccountEnded'),
    ),
    'a start that was never set': steps(announcing, (log) =>
      log.account('ada', 'AccountStarted', { startsAt: log.now }, SERVICE),
    ),
    'an early reminder of the end': steps(
      announcing,
      endIn('ada', 15 * DAY),
      aboutEnd('EndReminderDue', 'end-reminder'),
    ),
  },
  'deadline-announced': {
    'no end from a running service': unannounced(endIn('ada', 0)),
    'no start from a running service': unannounced((log) =>
      log.account('ada', 'AccountDatesSet', { startsAt: after(log.now, 1), endsAt: null }),
    ),
    'no expiry, and then a new password': (log) => {
      const imported = unannounced(() => {
        registerEve(log);
        return importPassword(log, 'eve', log.now, after(log.now, 1));
      })(log);
      log.reset('eve');
      return imported;
    },
  },
  'announcement-mailed': {
    'an unsent reminder of the end': thenWait(
      steps(announcing, endIn('ada', 9 * DAY), aboutEnd('EndReminderDue')),
    ),
  },
  'reminder-mailed': { 'an unsent reminder': thenWait(steps(wait(164 * DAY), remind(14, {}, ''))) },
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
  'history-kept': {
    'a shortened history': (log) => log.change('ada', { historySize: 4 }),
    "an owner's report that pushes a password out": steps(
      upgrade,
      (log) => Array.from({ length: 4 }, () => log.wait(DAY).change('ada')),
      (log) => compromise(log, {}, { by: person('ada') }),
      (log) => log.change('ada', { reason: 'demanded' }),
    ),
  },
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
  'grant-discards-password': {
    "a provisioner's password that gains a role": steps(
      upgrade,
      registerEve,
      (log) =>
        log.issue('eve', { expiresAt: after(log.now, 14 * DAY) }, log.client('hr', 'provisioner')),
      (log) => log.account('eve', 'StaffRolesAssigned', { roles: ['admin'] }),
    ),
  },
  'answers-end': {
    'answers that outlive a revocation': steps(upgrade, (log) =>
      compromise(log, { revoked: true }),
    ),
    'answers set through a redirected address that outlive a reset': steps(
      upgrade,
      registerEve,
      (log) => {
        redirect(log, 'eve', log.client('hr', 'provisioner'));
        log.issue('eve');
        log.takeUp('eve', 'initial');
        return log.reset('eve');
      },
    ),
  },
  'recovery-reaches-owner': {
    'a link to a redirected address, with no answers to ask for': steps(
      upgrade,
      (log) => log.amend({ securityQuestions: 0 }),
      (log) => redirect(log, 'ada', log.client('hr', 'provisioner')),
      requestLink,
    ),
  },
  'reset-by-registrar': {
    'a policy that forbids it': (log) => {
      const both = log.client('both', 'helpdesk', 'provisioner');
      log.amend({ registrarMayReset: false });
      log.register('eve', null, both);
      return log.reset('eve', {}, both);
    },
  },
  'lifts-give-no-guesses': {
    "a reset that clears its conductor's wrong answers": steps(
      startThirdRelease,
      (log) => fail(log, 1, { secret: 'security-answers', source: 'client:admin' }, log.admin),
      (log) => log.reset('ada'),
    ),
    'a second lift in a day': steps(startThirdRelease, lockStrangers, (log) => {
      const desk = log.client('lifter', 'helpdesk');
      log.account('ada', 'LockLifted', {}, desk);
      fail(log, 10, STRANGERS);
      lock(log, STRANGERS);
      return log.account('ada', 'LockLifted', {}, desk);
    }),
  },
  'late-address-withdrawn': {
    "a thief's address that stays": steps(ownAddress, wait(29 * DAY), (log) => compromise(log)),
  },
  'address-link-mailed': {
    'an unsent link': thenWait(ada('RecoveryAddressProposed', { linkId: 'own' })),
  },
  'factor-used': {
    'a staff sign-in without it': steps(
      addFactor,
      ada('StaffRolesAssigned', { roles: ['viewer'] }),
      ada('StaffSignedIn', { secondFactor: false }),
    ),
    'a recovery code used twice': steps(addFactor, useCode, useCode),
  },
  'codes-come-with-factor': {
    'a first factor without them': ada(
      'SecondFactorAdded',
      { kind: 'passkey' },
      { mail: 'factor-notice' },
    ),
  },
  'late-factors-revoked': {
    "a thief's factor that stays": steps(addFactor, (log) =>
      compromise(log, { revoked: true, endsAnswers: true }),
    ),
  },
  'factor-mailed': {
    'a quiet removal': thenWait(
      steps(addFactor, ada('SecondFactorRemoved', { factorId: 'app', cause: 'owner' })),
    ),
  },
  'lock-follows-failures': {
    'no lock': (log) => fail(log, 10),
    'no lock on a source': steps(upgrade, (log) => fail(log, 10, STRANGERS)),
    "a guesser's count that the owner's sign-in cleared": steps(
      upgrade,
      (log) => fail(log, 9, STRANGERS),
      ada('FailuresCleared', { secret: 'password', source: 'browser:own' }),
      (log) => fail(log, 1, STRANGERS),
    ),
    'no lock on every source': steps(upgrade, failFromBrowsers),
    'a lock on too few failures': steps((log) => fail(log, 9), lock),
  },
  'lock-holds': {
    'a short lock': steps(
      (log) => fail(log, 10),
      (log) => lock(log, { until: after(log.now, 14 * MINUTE) }),
    ),
    'a guess during a lock': steps(
      (log) => fail(log, 10),
      lock,
      (log) => fail(log, 1),
    ),
    'a right guess during a lock': steps((log) => fail(log, 10), lock, ada('FailuresCleared')),
    'a guess from a locked source': steps(upgrade, lockStrangers, (log) => fail(log, 1, STRANGERS)),
    'a guess from a source that a report did not free': steps(
      upgrade,
      lockStrangers,
      (log) => compromise(log, { unlocks: 'browser:own' }, { by: person('ada') }),
      (log) => fail(log, 1, STRANGERS),
    ),
  },
  'counted-by-source': {
    'a failure without a source': steps(upgrade, (log) => fail(log, 1)),
    "a client's failure among those of strangers": steps(upgrade, (log) =>
      fail(log, 1, STRANGERS, log.admin),
    ),
  },
  'wrong-answers-end-link': {
    'a link that survives them': steps(upgrade, requestLink, (log) =>
      fail(log, 5, { secret: 'security-answers', source: 'anyone', linkId: 'link' }),
    ),
  },
  'owner-told-of-lock': {
    silence: steps(
      upgrade,
      (log) => fail(log, 10, STRANGERS),
      (log) => lock(log, STRANGERS),
    ),
    'two notices in a day': steps(upgrade, lockStrangers, wait(HOUR), lockStrangers),
  },
  'lock-mailed': {
    'an unsent notice': thenWait(
      steps(upgrade, lockStrangers, (log) => (log.events.pop(), log.events.at(-1))),
    ),
  },
  'events-readable': {
    'a newer version': (log) =>
      log.add('installation', 'MasterKeyRotated', {}, OPERATOR, { version: 2 }),
    'a newer release': (log) => log.add('installation', 'ReleaseStarted', { release: 4 }),
    'no valid time': (log) =>
      log.add('installation', 'MasterKeyRotated', {}, OPERATOR, { occurredAt: 'soon' }),
    'a decision that names no policy version': (log) =>
      log.change('ada', { policyVersion: undefined, expiresAt: null, historySize: 0 }),
    'data of another shape': (log) => heighten(log, null as any),
  },
  'events-in-order': {
    'an event dated before the one that it follows': steps(
      ada('PersonalDetailsUpdated'),
      wait(-1),
      ada('PersonalDetailsUpdated'),
    ),
  },
  'event-fits-state': {
    'a lock on codes lifted twice in a day': steps(
      upgrade,
      lockStrangers,
      lockCodesAndLift,
      lockCodesAndLift,
    ),
    'an account that was never registered': (log) => log.reset('eve'),
    'a second registration': (log) => log.register('ada'),
    'an erased account': steps(ada('AccountErased'), (log) => log.reset('ada')),
    'an event in the wrong kind of stream': (log) =>
      log.add('policy', 'ClientRevoked', {}, log.admin),
    'a recovery link for a privileged account': steps(
      ada('StaffRolesAssigned', { roles: ['viewer'] }),
      requestLink,
    ),
    'a notice to other addresses': (log) => log.reset('ada', { contactId: 'elsewhere' }),
  },
};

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
    'grant-reaches-owner',
    'alarms-shown',
  ]);
});

describe('what is no breach', () => {
  const NOTED: Record<string, [string, Step]> = {
    'mail that is still waiting': [
      'reset-mailed',
      thenWait((log) => log.changeUnmailed('ada'), DAY),
    ],
    'mail that the server has put off for days': [
      'reset-mailed',
      thenWait((log) => {
        const change = log.changeUnmailed('ada');
        log.mail(change, 'change-notice', {}, 'MailDeferred');
        return change;
      }),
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
        const report = compromise(log, {}, { told: ['owner', 'supervisor'] });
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
    "a registrar's reset": [
      'reset-by-registrar',
      (log) => {
        const both = log.client('both', 'helpdesk', 'provisioner');
        log.register('eve', null, both);
        return log.reset('eve', {}, both);
      },
    ],
    'an act a moment after a suspension': [
      'caller-in-good-standing',
      steps(assign('helpdesk'), suspend('bob'), wait(2000), resetByBob),
    ],
    'a clock that was set back': [
      'events-in-order',
      steps(ada('PersonalDetailsUpdated'), wait(-HOUR), registerEve),
    ],
    'a reminder that a stopped service missed': [
      'reminder-falls-due',
      thenWait(
        steps(eraseBob, (log) => log.change('ada')),
        190 * DAY,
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
    log.wait(2000).change('ada', { policyVersion: 1, expiresAt });
    expect(await log.check()).toMatchObject({ compliant: true, notes: 0 });
  });

  it.each<[string, Step]>([
    [
      'a source go on while another is locked',
      steps(upgrade, lockStrangers, (log) => fail(log, 1, { source: 'browser:own' })),
    ],
    [
      'answers be judged while the password is locked',
      steps(upgrade, lockStrangers, (log) =>
        fail(log, 1, { ...STRANGERS, secret: 'security-answers' }),
      ),
    ],
    [
      'a group keep its password when a member loses one system',
      thenWait(steps(createGroup, ada('AccessSuspended', { noteId: 'why', systems: ['hr'] }))),
    ],
    [
      'a group keep a password that a compromised member never had',
      thenWait(steps(upgrade, createGroup, (log) => compromise(log))),
    ],
    [
      'the first release keep one that they had',
      thenWait(
        steps(
          createGroup,
          (log) => collectGroup(log, 'ada'),
          (log) => compromise(log),
          upgrade,
        ),
      ),
    ],
    [
      'a session of the first release go on after the upgrade',
      steps(assign('helpdesk'), upgrade, wait(HOUR), resetByBob),
    ],
  ])('lets %s', async (_, step) => {
    const log = lawful();
    step(log);
    expect(await log.check()).toMatchObject({ compliant: true, notes: 0 });
  });

  it('lets a person use a role that was taken a moment before', async () => {
    const log = lawful();
    steps(assign('helpdesk'), wait(HOUR), assign('viewer'), assign(), wait(2000), resetByBob)(log);
    expect(await log.check()).toMatchObject({ compliant: true, notes: 0 });
  });

  it('lets a link lapse, and a mail carry an earlier time than its cause', async () => {
    const log = lawful();
    registerEve(log.wait(-MINUTE));
    const issued = log.wait(MINUTE).account('eve', 'InitialPasswordIssued', {
      copyId: 'c',
      expiresAt: after(log.now, 14 * DAY),
    });
    log.wait(-MINUTE).mail(issued, 'claim-link', { reason: 'superseded' }, 'MailDropped');
    expect(await log.wait(9 * DAY).check()).toMatchObject({ compliant: true, notes: 0 });
  });
});
