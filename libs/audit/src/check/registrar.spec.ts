import { after, DAY, HOUR, type Actor } from '@passledger/domain';
import { findingsOf } from '../testing/findings';
import { recover, redirect, requestLink } from '../testing/steps';
import { person, TestLog } from '../testing/test-log';

let log: TestLog;
let registrar: Actor;

beforeEach(() => {
  log = new TestLog().upgrade();
  registrar = log.client('both', 'provisioner', 'helpdesk');
});

function onboard(by: Actor) {
  log.register('eve', null, by);
  log.issue('eve', {}, by);
  log.takeUp('eve', 'initial');
}

/** Recovers the account, and expects both its steps to be the log's breaches, or else none. */
async function expectRecovery(isTakeover: boolean) {
  log.wait(2 * DAY);
  const events = [requestLink(log, 'eve'), recover(log, log.policy.securityQuestions > 0, 'eve')];
  const blamed = events.map((event) => ['recovery-reaches-owner', log.lineOf(event)]);
  expect(findingsOf(await log.check(), 'breaches')).toEqual(isTakeover ? blamed : []);
}

describe("a recovery after the owner's own address was withdrawn", () => {
  /** `link` is what becomes of the address that the initial password went to. */
  function setAndLoseOwnAddress(link: 'other' | 'gone') {
    const expiresAt = after(log.now, HOUR);
    const proposal = log.account('eve', 'RecoveryAddressProposed', { linkId: 'own', expiresAt });
    log.mail(proposal, 'address-link');
    const data = { linkId: 'own', moved: { link, other: 'other' } };
    log.mail(log.account('eve', 'ContactChanged', data, person('eve')), 'contact-notice');
    const report = log.account('eve', 'CompromiseReported', { revoked: false });
    log.mail(log.account('eve', 'RecoveryAddressWithdrawn'), 'contact-notice');
    log.mail(report, 'compromise-owner');
    log.mail(report, 'compromise-security', { accountName: null });
  }
  const dropQuestions = () => log.amend({ securityQuestions: 0 });

  it('is a breach through an address that only the registrar chose', async () => {
    onboard(registrar);
    setAndLoseOwnAddress('gone');
    dropQuestions();
    await expectRecovery(true);
  });

  it("is a breach through a redirection that the owner's address had hidden", async () => {
    onboard(log.admin);
    redirect(log, 'eve', registrar);
    setAndLoseOwnAddress('other');
    dropQuestions();
    await expectRecovery(true);
  });

  it('is none through the address that the initial password went to', async () => {
    onboard(registrar);
    setAndLoseOwnAddress('other');
    dropQuestions();
    await expectRecovery(false);
  });

  it("is none with the owner's answers", async () => {
    onboard(registrar);
    setAndLoseOwnAddress('gone');
    await expectRecovery(false);
  });

  it("is none once the help desk's reset has gone through that address", async () => {
    onboard(registrar);
    setAndLoseOwnAddress('gone');
    log.reset('eve', {}, log.client('desk', 'helpdesk'));
    log.takeUp('eve', 'temporary');
    dropQuestions();
    await expectRecovery(false);
  });
});

it.each([
  ['a breach if the registrar', true],
  ['none if the help desk', false],
])('a recovery with the first answers is %s proved a reset with them', async (_, isRegistrar) => {
  onboard(registrar);
  redirect(log, 'eve', log.admin);
  const conductor = isRegistrar ? registrar : log.client('desk', 'helpdesk');
  log.reset('eve', { proof: { type: 'challenge' } }, conductor);
  log.takeUp('eve', 'temporary');
  redirect(log, 'eve', registrar);
  await expectRecovery(isRegistrar);
});
