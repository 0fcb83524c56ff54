import { after, DAY, HOUR, MINUTE } from '@passledger/domain';
import { complianceHtml } from '../../report/html';
import { complianceText } from '../../report/text';
import { person, TestLog } from '../../testing/test-log';

const linesOf = (kinds) =>
  Object.fromEntries(kinds.map(({ id, listed }) => [id, listed.map(({ event }) => event.line)]));

it('lists nothing for a log that kept the procedure', async () => {
  const log = new TestLog().onboard('ada').wait(DAY);
  log.change('ada');
  log.wait(DAY).reset('ada');
  log.takeUp('ada', 'temporary');
  const report = await log.check();
  expect(report).toMatchObject({ allowedByDepartures: [], exemptions: [] });
  expect(complianceText(report)).toContain('No exemption was used.');
});

describe('what a weaker policy allowed', () => {
  it('names the early change, and neither a timely one nor one that broke that policy too', async () => {
    const log = new TestLog();
    log.amend({ minAgeHours: 1 });
    log.onboard('ada');
    const early = log.wait(DAY - 1).change('ada');
    log.wait(DAY).change('ada');
    log.wait(MINUTE).change('ada');
    const report = await log.check();

    expect(linesOf(report.allowedByDepartures)).toEqual({ minAgeHours: [log.lineOf(early)] });
    expect(report).toMatchObject({ breaches: 1, exemptions: [] });
    for (const shown of [complianceText(report).join('\n'), complianceHtml(report)]) {
      expect(shown).toContain('Clause 24. Allowed because minAgeHours was not at least 24: 1');
      expect(shown).toContain('The password was changed after 23 hours.');
    }
  });

  it.each([{ minLength: 8 }, { minGroups: 1 }, { historySize: 2 }, { maxAgeDays: null }])(
    'names only the passwords chosen while %j stood',
    async (weaker) => {
      const log = new TestLog().onboard('ada').wait(DAY);
      const original = log.policy;
      log.amend(weaker);
      const during = log.wait(DAY).change('ada');
      log.amend(original);
      log.wait(DAY).change('ada');
      expect(linesOf((await log.check()).allowedByDepartures)).toEqual({
        [Object.keys(weaker)[0]]: [log.lineOf(during)],
      });
    },
  );

  it('names an amendment that lengthened existing passwords, and one that outlived 180 days', async () => {
    const log = new TestLog().onboard('ada');
    const amendment = log.amend({ maxAgeDays: 365 }, log.now);
    log.amend({ maxAgeDays: 180 });
    const late = log.wait(200 * DAY).change('ada');
    const [{ listed }] = (await log.check()).allowedByDepartures;
    expect(listed).toMatchObject([
      { event: { id: amendment.id } },
      { event: { id: late.id }, detail: 'The old password was still valid after 200 days.' },
    ]);
  });

  it('names issued passwords that lived longer, and their late use', async () => {
    const log = new TestLog().onboard('ada').wait(DAY);
    log.amend({ initialPasswordDays: 30, temporaryPasswordHours: 72 });
    log.register('bob');
    const [issue, reset] = [log.issue('bob'), log.reset('ada')];
    log.collect('ada');
    const use = log.wait(DAY).use('ada', 'temporary');
    log.collect('bob');
    expect(linesOf((await log.check()).allowedByDepartures)).toEqual({
      initialPasswordDays: [log.lineOf(issue)],
      temporaryPasswordHours: [log.lineOf(reset), log.lineOf(use)],
    });
  });

  it('names a first password without questions, and a notice after more than a year', async () => {
    const log = new TestLog();
    log.amend({ securityQuestions: 0, requirementsNoticeDays: 400 });
    log.register('ada');
    log.issue('ada');
    const first = log.takeUp('ada', 'initial', { questions: false });
    log.account('ada', 'SystemAccessGranted', { system: 'hr' });
    const notice = log.wait(400 * DAY).account('ada', 'RequirementsNoticeDue', { system: 'hr' });
    expect(linesOf((await log.check()).allowedByDepartures)).toEqual({
      securityQuestions: [log.lineOf(first)],
      requirementsNoticeDays: [log.lineOf(notice)],
    });
  });
});

describe('exemptions', () => {
  it('names each way round the minimum age, with its reason', async () => {
    const log = new TestLog()
      .onboard('ada')
      .onboard('bob')
      .onboard('cy')
      .wait(3 * HOUR);
    log.account('ada', 'CompromiseReported', { revoked: false }, person('ada'));
    log.change('ada', { reason: 'demanded', demanded: true });
    log.reset('bob');
    log.account('cy', 'CompromiseReported', { revoked: true });
    const report = await log.check();

    expect(report.exemptions.flatMap(({ listed }) => listed.map(({ detail }) => detail))).toEqual([
      'The password was changed after 3 hours. Its owner had reported it as compromised.',
      'admin reset the password after 3 hours, so a new one could be chosen at once.',
      'admin revoked the password after 3 hours, so a new one could be chosen at once.',
    ]);
    for (const shown of [complianceText(report).join('\n'), complianceHtml(report)])
      expect(shown).toContain('Clause 24. Changes that were exempt from the minimum age: 1');
  });

  it('takes a claim that the service demanded the change for a breach, unless the log bears it out', async () => {
    const log = new TestLog().onboard('ada').wait(HOUR);
    log.change('ada', { reason: 'demanded', demanded: true });
    expect(await log.check()).toMatchObject({ breaches: 1, exemptions: [] });
  });

  it('names the grace of a weak imported password, and counts beyond the limit', async () => {
    const log = new TestLog();
    for (const name of ['ada', 'bob'])
      log.account(name, 'ImportedPasswordFellShort', { graceEndsAt: after(log.now, DAY) });
    const { exemptions } = await log.check({ limit: 1 });
    expect(exemptions).toMatchObject([{ id: 'import-grace', count: 2, listed: [{}] }]);
  });
});
