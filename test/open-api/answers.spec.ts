import { text } from 'node:stream/consumers';
import type { PassledgerClient } from '@passledger/client';
import { DAY } from '@passledger/domain';
import { URI } from 'otpauth';
import { eventually } from '../../libs/storage/src/testing/stores';
import { answering, useReceivers } from '../../libs/webhooks/src/testing/receiver';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';
import { operationsOf } from './testing/document';
import { Referee } from './testing/referee';

const receive = useReceivers();
let world: World;
let operations: any[];
let referee: Referee;
let admin: PassledgerClient;
let anyone: PassledgerClient;

beforeAll(async () => {
  world = await World.start({ PASSLEDGER_WEBHOOK_HOSTS: '127.0.0.1' });
  operations = operationsOf(await world.must('GET', '/openapi.json'));
  referee = new Referee(world.url, operations);
  [admin, anyone] = [referee.client(world.adminKey), referee.client()];
});
afterAll(() => world.destroy());

it('describes the success and the failure of every operation, under an id of its own', () => {
  const lacking = operations.filter(
    ({ status, answer, problem }) => !problem || [202, 204].includes(status) === Boolean(answer),
  );
  expect(lacking.map(({ operationId }) => operationId)).toEqual([]);
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
});

it('holds real requests of the client, and real answers, to the document in every operation', async () => {
  await onboard();
  await administer();
  await secureOwnAccount();
  await changeAndReset();
  await helpDesk();
  await audit();
  await manageWebhook();
  await wrapUp();
  expect(referee.faults).toEqual([]);
  expect([...referee.succeeded].sort()).toEqual(operations.map((each) => each.operationId).sort());
});

it('serves a page to browse it that names no other host', async () => {
  const page: string = await world.must('GET', '/docs');
  const sources = [...page.matchAll(/\b(?:src|href)=["']([^"']+)/g)].map(
    ([, source]) => new URL(source, `${world.url}/docs`),
  );
  expect(new Set(sources.map(({ origin }) => origin))).toEqual(new Set([world.url]));
  for (const source of sources) expect((await world.call('GET', source.pathname)).status).toBe(200);
  // Otherwise the page sends the document's address to an online validator.
  expect(await world.must('GET', '/docs/swagger-ui-init.js')).toContain('"validatorUrl": null');
});

const refused = (call: Promise<unknown>, code: string) =>
  expect(call).rejects.toMatchObject({ code });
const signIn = async (password: string) =>
  referee.client((await anyone.signIn({ accountName: 'ann', password })).token);

async function onboard() {
  await admin.importAccounts({
    accounts: [
      { accountName: 'boss', email: 'boss@example.edu' },
      { accountName: 'old', email: 'old@example.edu', passwordHash: 'unreadable' },
    ],
  });
  await admin.registerAccount({
    accountName: 'ann',
    email: 'ann@example.edu',
    givenName: 'Ann',
    familyName: 'Lee',
    supervisor: 'boss',
    publicFacts: ['1999-04-01'],
    locale: 'en',
  });
  await admin.updateAccount('ann', { recoveryEmail: 'home@example.edu', locale: null });
  await admin.assignStaffRoles('boss', { roles: ['helpdesk'] });
  await admin.issueInitialPassword('ann');
  const { password } = await anyone.collectPassword({ token: await world.linkToken('ann') });
  const portal = await signIn(password);
  await portal.getSession();
  await refused(portal.choosePassword({ newPassword: PASSWORD }), 'steps-pending');
  await portal.acknowledgePolicies();
  await portal.setSecurityQuestions({ questions: QUESTIONS });
  await refused(portal.choosePassword({ newPassword: 'qwerty' }), 'password-refused');
  await portal.choosePassword({ newPassword: PASSWORD });
  await portal.signOut();
}

async function administer() {
  await admin.amendPolicy({ changes: { lockMinutes: 20 }, reachesExisting: true });
  await admin.getPolicy();
  await admin.listPolicyVersions({ limit: 1 });
  await admin.getPolicyPresets();

  const { id } = await admin.createClient({ name: 'hr', roles: ['system-owner'] });
  await admin.setClientAddressRanges(id, { addressRanges: ['127.0.0.0/8'] });
  await admin.registerSystem({ name: 'pay', owner: { kind: 'client', name: id } });
  await admin.setSystemRequirements('pay', { minLength: 12, minGroups: 3, maxAgeDays: 90 });
  await admin.changeSystemOwner('pay', { kind: 'person', name: 'boss' });
  await admin.verifyPassword({ accountName: 'ann', password: PASSWORD, system: 'pay' });
  await admin.grantSystemAccess('pay', 'ann');
  await admin.listSystems();
  await admin.getSystem('pay');
  await admin.listSystemAccounts('pay');
  await admin.revokeClient(id);
  await admin.listClients();

  await admin.createGroup({ name: 'lab', justification: 'One console.', members: ['boss'] });
  await admin.addGroupMember('lab', 'ann');
  await admin.replaceGroupPassword('lab');
  const portal = await signIn(PASSWORD);
  await portal.listOwnGroups();
  await portal.listOwnSignIns();
  const { password } = await portal.collectGroupPassword('lab', { currentPassword: PASSWORD });
  await admin.verifyGroupPassword('lab', { password });
  await admin.listGroups();
  await admin.getGroup('lab');
}

async function secureOwnAccount() {
  const portal = await signIn(PASSWORD);
  const currentPassword = PASSWORD;
  await portal.getOwnDetails();
  const { items } = await portal.listOwnSessions();
  await portal.endOwnSession(items.find(({ current }) => !current)!.id);
  await portal.endOtherSessions();
  await portal.proposeRecoveryAddress({ address: 'own@example.org', currentPassword });
  const [{ text: letter }] = await world.mails('own@example.org');
  await portal.confirmRecoveryAddress({ token: /confirm-address\/(\S+)/.exec(letter)![1] });

  const enrol = async () => {
    const { uri } = await portal.beginAuthenticator({ currentPassword });
    const code = URI.parse(uri).generate({ timestamp: Date.parse(world.clock.now()) });
    return (await portal.confirmAuthenticator({ code })).recoveryCodes[0];
  };
  const { recoveryCodes } = await portal.renewRecoveryCodes({
    currentPassword,
    code: await enrol(),
  });
  const { factors } = await portal.getOwnSecondFactors();
  await portal.removeSecondFactor(factors[0].id, { currentPassword, code: recoveryCodes[0] });
  await enrol();
  await refused(signIn(PASSWORD), 'second-factor-required');
  await admin.getSecondFactors('ann');
  await admin.resetSecondFactor('ann', { proof: { type: 'photo-id', reference: 'Card' } });
}

async function helpDesk() {
  await admin.liftLock('ann');
  await admin.resolveAccounts({ lines: ['ann@example.edu', 'no one'] });
  await admin.previewStaffRoles('ann', { roles: ['provisioner', 'helpdesk'] });
  await admin.previewSuspension({ systems: ['pey'] });
  await admin.previewRequirements('pay', { secondFactor: true });
  await admin.getAdministrators();
  await admin.getReadiness();
  await world.settle();
  const { items } = await admin.listAccountMail('ann');
  await admin.resendMail({ id: items.find(({ kind }) => kind === 'reset-notice')!.id });
  await admin.listMail({ status: 'waiting' });
  await admin.sendTestMail({ to: 'me@example.org' });
}

async function changeAndReset() {
  const change = { currentPassword: PASSWORD, newPassword: nthPassword(1) };
  await admin.checkPassword({ password: 'ann', accountName: 'ann' });
  await refused(admin.changePassword('ann', change), 'minimum-age');
  world.clock.advance(DAY);
  await admin.changePassword('ann', change);
  world.clock.advance(DAY);
  await anyone.requestRecovery({ accountName: 'ann' });
  const token = await world.linkToken('ann', 'recover');
  await anyone.openRecoveryLink({ token });
  await anyone.recoverPassword({ token, answers: QUESTIONS, newPassword: nthPassword(2) });
  await (await signIn(nthPassword(2))).reportOwnCompromise({ reason: 'Phished.' });
  await admin.assistedReset('ann', { proof: { type: 'challenge', answers: QUESTIONS } });
  await admin.reportCompromise('ann', { reason: 'Seen in a dump.', revoke: true });
  await admin.reportCompromises({ accountNames: ['ann', 'nobody'], reason: 'A wave.' });
  await admin.assistedReset('ann', { proof: { type: 'supervisor', supervisor: 'boss' } });
  await admin.assistedReset('ann', {
    proof: { type: 'photo-id', reference: 'Card' },
    onBehalfOf: 'Kim Lo',
  });
  await admin.suspendAccess('ann', { reason: 'Misuse.', systems: ['pay'] });
}

async function audit() {
  await admin.getAccount('ann', { asOf: world.clock.now() });
  await admin.getAccountDetails('ann');
  await admin.getHistoryWindow('ann');
  await admin.listAccounts({ locked: false, limit: 1 });
  await text(admin.downloadAccounts({ standing: 'open' }));
  const { items } = await admin.listResets({ order: 'newest' });
  await admin.getNote('ann', items[0].proof.noteId!);
  await admin.listEvents();
  await admin.listAccountEvents('ann');
  await admin.getTimeline('ann');
  await admin.listAccess({ account: 'ann' });
  await admin.listDormantAccounts({ unusedSince: '2030-01-01' });
  await admin.getAccountUse('ann');
  await admin.listPasswordUses('ann');
  await admin.getDashboard();
  await admin.listTrends({ step: 'week' });
  await text(admin.downloadTrends());
  await text(admin.downloadResets({ kind: 'assisted' }));
  await text(admin.exportLog());
  await text(admin.exportAnnex());
  await admin.getPublicKey();
  await admin.getCheckpoint();
  for await (const event of admin.followEvents({ from: 'start' })) if (event.revision === 0) break;
  expect(await admin.getMetrics()).toContain('# TYPE');
  await anyone.live();
  await anyone.ready();
  await refused(anyone.listEvents(), 'invalid-credentials');
  await refused(admin.listEvents({ limit: 0 }), 'invalid-request');
}

async function manageWebhook() {
  const { url } = await receive(answering(500));
  const { id } = await admin.createWebhook({ name: 'lms', url, types: ['account.registered'] });
  await admin.testWebhook(id);
  await admin.replayWebhook(id, { since: '2000-01-01' });
  await eventually(async () => expect((await admin.getWebhook(id)).state).toBe('failing'));
  const { items } = await admin.listWebhooks();
  await admin.skipWebhookSignal(id, { signalId: items[0].nextSignal!.id });
  await admin.resumeWebhook(id);
  await admin.replaceWebhookSecret(id);
  await admin.removeWebhook(id);
}

async function wrapUp() {
  await admin.reinstateAccess('ann');
  await admin.withdrawSystemAccess('pay', 'ann');
  await admin.removeGroupMember('lab', 'ann');
  await admin.closeGroup('lab');
  await admin.eraseAccount('ann');
  await admin.getAccount('ann');
  await admin.listSignals({ limit: 1000 });
  for await (const { data } of admin.followSignals({ type: ['account.erased'], from: 'start' }))
    if (data.accountName === 'ann') break;
}
