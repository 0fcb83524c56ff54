import { randomUUID } from 'node:crypto';
import { after, DAY, HOUR, MINUTE, type Actor, type Recorded, type Role } from '@passledger/domain';
import { person, SERVICE, TestLog } from './test-log';

/** Takes a lawful log further, and returns the event to blame. */
export type Step = (log: TestLog) => Recorded;

/** Ada, whose supervisor is boss, and Bob have had their passwords for two days. */
export const lawful = () =>
  new TestLog()
    .onboard('ada', 'boss')
    .onboard('bob')
    .wait(2 * DAY);

/** Runs the steps in order, and blames what the last one returns. */
export const steps =
  (...each: ((log: TestLog) => unknown)[]): Step =>
  (log) =>
    each.map((step) => step(log)).at(-1) as Recorded;
export const thenWait =
  (step: Step, time = 2 * DAY): Step =>
  (log) => {
    const blamed = step(log);
    log.wait(time);
    return blamed;
  };
export const wait = (time: number) => (log: TestLog) => log.wait(time);
export const upgrade = (log: TestLog) => log.upgrade();

/** An event of Ada's account, with the mail of this kind that it calls for. */
export const ada =
  (type: string, data = {}, { by, mail }: { by?: Actor; mail?: string } = {}): Step =>
  (log) => {
    const event = log.account('ada', type, data, by);
    if (mail) log.mail(event, mail);
    return event;
  };

export const group = (log: TestLog, type: string, data = {}, actor = log.admin) =>
  log.add('group-lab', type, data, actor);
export const generate = (log: TestLog, data = {}, actor = log.admin) => {
  const fields = {
    reason: 'requested',
    copyId: randomUUID(),
    members: ['ada', 'bob'],
    expiresAt: after(log.now, 180 * DAY),
    policyVersion: log.policyVersion,
    ...data,
  };
  const event = group(log, 'GroupPasswordGenerated', fields, actor);
  for (const accountName of fields.members) log.mail(event, 'group-notice', { accountName });
  return event;
};
export const createGroup = (log: TestLog) => {
  group(log, 'GroupCreated', { noteId: 'why', members: ['ada', 'bob'] });
  return generate(log, { reason: 'created' });
};
export const collectGroup = (log: TestLog, accountName: string, copyId = log.copyIn('group-lab')) =>
  group(log, 'GroupPasswordCollected', { accountName, copyId }, person(accountName));

export const registerSystem = (log: TestLog) => {
  if (log.events.some(({ stream }) => stream === 'system-hr')) return;
  log.add('system-hr', 'SystemRegistered', { owner: { kind: 'client', name: 'hr' } }, log.admin);
};
export const heighten = (log: TestLog, requirements: object) => {
  registerSystem(log);
  return log.add(
    'system-hr',
    'SystemRequirementsSet',
    { requirements, policyVersion: 1 },
    log.admin,
  );
};
export const grant = steps(
  ada('SystemAccessGranted', { system: 'hr' }),
  ada('RequirementsNoticeDue', { system: 'hr' }, { mail: 'requirements-notice' }),
);

export const compromise = (
  log: TestLog,
  data = {},
  { told = ['owner', 'security', 'supervisor'], by = log.admin } = {},
) => {
  const event = log.account('ada', 'CompromiseReported', { revoked: false, ...data }, by);
  const mailboxes = { owner: 'ada', security: null, supervisor: 'boss' };
  for (const [kind, accountName] of Object.entries(mailboxes)) {
    if (told.includes(kind)) log.mail(event, `compromise-${kind}`, { accountName });
  }
  return event;
};
export const suspend = (name: string) => (log: TestLog) =>
  log.account(name, 'AccessSuspended', { noteId: 'why', systems: null });
export const endIn = (name: string, time: number) => (log: TestLog) =>
  log.account(name, 'AccountDatesSet', { startsAt: null, endsAt: after(log.now, time) });

export const requestLink = (log: TestLog, name = 'ada', lasts = HOUR) => {
  const data = { linkId: 'link', expiresAt: after(log.now, lasts) };
  const event = log.account(name, 'RecoveryRequested', data);
  log.mail(event, 'recovery-link');
  return event;
};
export const recover = (log: TestLog, answered = true, name = 'ada') =>
  log.change(name, { reason: 'recovered', recovery: { linkId: 'link', answered } });
export const redirect = (log: TestLog, name: string, by: Actor) => {
  const event = log.account(name, 'ContactChanged', {}, by);
  log.mail(event, 'contact-notice');
  return event;
};

export const fail = (log: TestLog, times: number, data = {}, actor?: Actor) =>
  Array.from({ length: times }, () =>
    log.account('ada', 'AttemptFailed', { secret: 'password', ...data }, actor),
  ).at(-1);
export const lock = (log: TestLog, data: Record<string, unknown> = {}) => {
  const event = log.account('ada', 'LockImposed', { until: after(log.now, 15 * MINUTE), ...data });
  if (data.tellsOwner) log.mail(event, 'lock-notice');
  return event;
};

export const newcomer = (log: TestLog) => {
  log.register('eve');
  log.issue('eve');
  log.collect('eve');
};
export const resetAndCollect = (log: TestLog) => {
  log.reset('ada');
  log.collect('ada');
};
export const assign =
  (...roles: Role[]) =>
  (log: TestLog) =>
    log.account('bob', 'StaffRolesAssigned', { roles });
export const resetByBob = (log: TestLog) => log.reset('ada', {}, person('bob', 'helpdesk'));

/** Shows the service's timer at work, on a group of no one. */
export const timerRuns = (log: TestLog) => {
  const generated = (reason: string, actor: Actor) => {
    const data = {
      reason,
      copyId: randomUUID(),
      members: [],
      expiresAt: after(log.now, 180 * DAY),
      policyVersion: 1,
    };
    log.add('group-empty', 'GroupPasswordGenerated', data, actor);
  };
  log.add('group-empty', 'GroupCreated', { noteId: 'why', members: [] }, log.admin);
  generated('created', log.admin);
  for (let round = 0; round < 2; round++) {
    log.wait(HOUR);
    generated('member-suspended', SERVICE);
  }
};
