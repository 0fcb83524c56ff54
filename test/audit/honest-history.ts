import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { DAY, HOUR, MINUTE } from '@passledger/domain';
import { rotateLogKeys, takeBackup } from '@passledger/server';
import { TOTP } from 'otpauth';
import { eventually } from '../../libs/storage/src/testing/stores';
import { onClockOf, restoreInPlace } from '../testing/operator';
import { nthPassword, PASSWORD, QUESTIONS, type World } from '../testing/world';

const PHOTO_ID = { type: 'photo-id', reference: 'Student card' };
const WRONG_ANSWERS = QUESTIONS.map((each) => ({ ...each, answer: 'Not that at all' }));

/** Takes the real service through some months in which people do nearly all that it allows. */
export async function liveHonestly(world: World) {
  const wait = async (time = HOUR) => {
    await world.settle();
    world.clock.advance(time);
    await world.settle();
  };
  const as = (key: string | null) => async (method: string, path: string, body?: object) => {
    await wait(MINUTE);
    return world.must(method, `/v1/${path}`, body, { key });
  };
  const [admin, anyone] = [as(world.adminKey), as(null)];
  const client = async (role: string) => as(await world.keyFor(role, role));
  const provisioner = await client('provisioner');
  const desk = await client('helpdesk');
  const security = await client('security');
  const verifier = await client('verifier');
  const owner = await admin('POST', 'clients', { name: 'owner', roles: ['system-owner'] });
  const systemOwner = as(owner.key);

  const register = (accountName: string, more = {}) =>
    provisioner('POST', 'accounts', { accountName, email: `${accountName}@example.edu`, ...more });
  const issue = (name: string) => provisioner('POST', `accounts/${name}/initial-password`, {});
  const takeUp = async (name: string, password: string) =>
    as(await world.choose(name, await world.collect(name), password));
  const onboard = async (name: string, more = {}) => {
    await register(name, more);
    await issue(name);
    return takeUp(name, PASSWORD);
  };
  const signIn = async (accountName: string, password: string, code?: string) =>
    as((await anyone('POST', 'portal/sessions', { accountName, password, code })).token);
  const enrol = async (portal: typeof admin, currentPassword: string) => {
    const { secret } = await portal('POST', 'portal/authenticator', { currentPassword });
    const code = new TOTP({ secret }).generate({
      timestamp: Date.parse(world.clock.now()) + MINUTE,
    });
    const { recoveryCodes } = await portal('POST', 'portal/authenticator/confirmation', { code });
    return recoveryCodes as string[];
  };

  // Staff, newcomers and an import.
  await admin('POST', 'policy/amendments', {
    changes: { lockAfterFailures: 3, wrongAnswersPerLink: 2, alertAfterAccounts: 3 },
    reachesExisting: false,
  });
  await onboard('sam');
  await admin('PUT', 'accounts/sam/roles', { roles: ['helpdesk'] });
  await onboard('ada', { supervisor: 'sam' });
  await onboard('bob', { endsAt: '2026-03-20T00:00:00Z' });
  await register('late');
  await provisioner('PATCH', 'accounts/late', { startsAt: '2026-03-10T00:00:00Z' });
  await issue('late');
  await provisioner('PATCH', 'accounts/late', { email: 'later@example.edu', givenName: 'Lee' });
  await issue('late');
  await register('hired');
  await issue('hired');
  await admin('PUT', 'accounts/hired/roles', { roles: ['viewer'] });
  const passwordHash = `{SSHA}${Buffer.concat([createHash('sha1').update('shortsalt').digest(), Buffer.from('salt')]).toString('base64')}`;
  await admin('POST', 'imports', {
    accounts: [
      { accountName: 'old', email: 'old@example.edu', passwordHash },
      { accountName: 'due', email: 'due@example.edu', passwordHash, changeRequired: true },
    ],
  });
  await verifier('POST', 'verifications', { accountName: 'old', password: 'short' });

  // Clients, a system and a group.
  const spare = await admin('POST', 'clients', { name: 'spare', roles: ['admin'] });
  await admin('PUT', `clients/${spare.id}/address-ranges`, { addressRanges: ['192.0.2.0/24'] });
  await admin('DELETE', `clients/${spare.id}`);
  await admin('POST', 'systems', { name: 'hr', owner: { kind: 'person', name: 'sam' } });
  await admin('PUT', 'systems/hr/owner', { kind: 'client', name: owner.id });
  await systemOwner('PUT', 'systems/hr/requirements', { maxAgeDays: 30 });
  await systemOwner('PUT', 'systems/hr/accounts/ada', {});
  await systemOwner('PUT', 'systems/hr/accounts/sam', {});
  await admin('POST', 'groups', { name: 'lab', justification: 'One instrument', members: ['ada'] });
  await admin('PUT', 'groups/lab/members/bob', {});
  await wait(2 * DAY);

  // Guessing, and the help desk.
  for (let i = 0; i < 3; i++) await world.signIn('ada', 'wrong');
  await desk('DELETE', 'accounts/ada/lock');
  for (const accountName of ['bob', 'sam', 'nobody'])
    await verifier('POST', 'verifications', { accountName, password: 'wrong' });
  await verifier('POST', 'verifications', { accountName: 'bob', password: PASSWORD });
  const sam = await signIn('sam', PASSWORD);
  await sam('POST', 'accounts/bob/assisted-reset', { proof: PHOTO_ID });
  await takeUp('bob', nthPassword(1));
  await anyone('POST', 'recovery-requests', { accountName: 'sam' });
  const spent = await world.recoveryToken('ada');
  for (let i = 0; i < 2; i++) await world.recover(spent, nthPassword(1), WRONG_ANSWERS);
  await wait();
  await anyone('POST', 'recoveries', {
    token: await world.recoveryToken('ada'),
    answers: QUESTIONS,
    newPassword: nthPassword(1),
  });
  await wait(DAY);

  // An owner looks after her account, and then it is stolen.
  const currentPassword = nthPassword(1);
  const ada = await signIn('ada', currentPassword);
  await ada('POST', 'portal/groups/lab/collection', { currentPassword });
  await ada('PUT', 'portal/security-questions', { questions: QUESTIONS, currentPassword });
  await ada('POST', 'portal/recovery-address', { address: 'ada@example.net', currentPassword });
  const { text } = (await world.mails('ada@example.net')).at(-1)!;
  const token = /https?:\S+\/(\S+)/.exec(text)![1];
  await ada('POST', 'portal/recovery-address/confirmation', { token });
  const [code] = await enrol(ada, currentPassword);
  await ada('POST', 'portal/recovery-codes', { currentPassword, code });
  await security('POST', 'accounts/ada/compromise-reports', { reason: 'Phished', revoke: true });
  await desk('POST', 'accounts/ada/assisted-reset', {
    proof: { type: 'supervisor', supervisor: 'sam' },
  });
  await takeUp('ada', nthPassword(2));

  // Another loses his phone, reports himself, and is suspended for a while.
  await enrol(await signIn('bob', nthPassword(1)), nthPassword(1));
  await desk('POST', 'accounts/bob/second-factor-reset', { proof: PHOTO_ID });
  await (
    await signIn('bob', nthPassword(1))
  )('POST', 'portal/compromise-reports', { reason: 'Lost' });
  await verifier('POST', 'accounts/bob/password', {
    currentPassword: nthPassword(1),
    newPassword: nthPassword(2),
  });
  await security('POST', 'accounts/bob/suspension', { reason: 'Inquiry' });
  await wait(DAY);
  await security('DELETE', 'accounts/bob/suspension');
  await provisioner('PATCH', 'accounts/bob', { supervisor: 'ada' });
  await security('POST', 'groups/lab/password', {});

  // The operator takes a backup, has to restore it, and replaces the log's keys.
  await wait();
  await onClockOf(world, async () => {
    const { file } = takeBackup(world.settings, join(world.dataDir, 'backup'));
    await world.stop();
    await restoreInPlace(world, file);
    await rotateLogKeys(world.settings);
  });
  await world.start();
  await eventually(async () => {
    expect((await world.events()).map(({ type }) => type)).toContain('BackupTaken');
  });

  // Time passes: a copy and a visitor's term end, reminders fall due, and passwords expire.
  const days = async (count: number) => {
    for (let day = 0; day < count; day++) await wait(DAY);
  };
  await days(32);
  await systemOwner('DELETE', 'systems/hr/accounts/ada');
  await admin('DELETE', 'accounts/bob');
  await admin('DELETE', 'accounts/sam');
  await admin('POST', 'policy/amendments', { changes: { maxAgeDays: 50 }, reachesExisting: true });
  await days(34);
  await world.choose('ada', nthPassword(2), nthPassword(3));
  await admin('DELETE', 'groups/lab/members/ada');
  await admin('DELETE', 'groups/lab');
  await exportOf(world);
  await wait(2 * DAY);
}

export async function exportOf({ url, adminKey }: World) {
  const headers = { authorization: `Bearer ${adminKey}` };
  return (await fetch(`${url}/v1/audit/export`, { headers })).text();
}
