import { generateKeyPairSync } from 'node:crypto';
import type { ComplianceReport } from '../check/report';
import { DAY, PRESETS } from '@passledger/domain';
import { checkExport } from '../check/check';
import { recover, requestLink, steps, wait } from '../testing/steps';
import { bytesOf, KEYS, TestLog } from '../testing/test-log';
import { complianceHtml, compliancePage } from './html';
import { complianceText } from './text';

const GREEN = /class="[^"]*kept/;
const statusOf = (report: ComplianceReport, id: string) =>
  report.clauses.find(({ clause }) => clause === id)?.status;

it('never reports as kept what it could not check, or had no occasion to', async () => {
  const report = await new TestLog().onboard('ada').check();
  const clause = (id: string) => report.clauses.find((each) => each.clause === id);
  expect(report).toMatchObject({ compliant: true, accounts: 1, policyVersions: 1 });
  expect(clause('13')).toMatchObject({ status: 'not-checkable', checked: 0 });
  expect(clause('27')).toMatchObject({ status: 'partly-checked', checked: 1 });
  expect(report.clauses.filter((each) => each.status === 'not-checkable' && each.checked)).toEqual(
    [],
  );
  for (const id of ['5b', '9']) expect(clause(id)?.status).toBe('no-events');
  expect(clause('20')).toMatchObject({ status: 'no-events', checked: 0 });
  expect(clause('22')).toMatchObject({ status: 'kept', checked: 4 });
  expect(complianceText(report).join('\n')).toMatch(/^13 .* Not checkable$/m);
  expect(complianceText(report).join('\n')).toMatch(/^25 .* Kept, as far as shown$/m);
  expect(new Set(report.clauses.map(({ clause }) => parseInt(clause)).filter(Boolean)).size).toBe(
    29,
  );
});

it('counts every kind of reset under clause 16', async () => {
  const log = new TestLog().onboard('ada').wait(180 * DAY);
  log.change('ada', { reason: 'expired' });
  steps(wait(DAY), requestLink, recover, (log) => log.reset('ada'))(log);
  expect((await log.check()).clauses.find(({ clause }) => clause === '16')).toMatchObject({
    status: 'kept',
    checked: 3,
  });
});

it('counts every breach, and lists as many as asked', async () => {
  const log = new TestLog().onboard('ada');
  for (let i = 0; i < 5; i++) log.change('ada');
  const report = await log.check({ limit: 2 });
  expect(report.breaches).toBe(5);
  expect(
    complianceText(report)
      .join('\n')
      .match(/BREACH/g),
  ).toHaveLength(2);
  expect(complianceText(report).join('\n')).toContain('and 3 more');
  expect(complianceHtml(report)).toContain('And 3 more');
});

it('still replays an altered export, and says that it cannot be relied on', async () => {
  const log = new TestLog().onboard('ada').wait(DAY);
  const line = log.lineOf(log.reset('ada'));
  const report = await checkExport(
    bytesOf(log.lines().map((text) => text.replace('photo-id', 'none'))),
  );
  expect(report).toMatchObject({
    compliant: false,
    breaches: 1,
    verification: { fault: { line } },
  });
  expect(complianceHtml(report)).toContain('cannot be relied on');
  expect(complianceHtml(report)).not.toMatch(GREEN);
  expect(report.clauses.map(({ status }) => status)).not.toContain('kept');
});

it("keeps a log's text from becoming markup", async () => {
  const log = new TestLog().onboard('ada');
  log.reset('ada', {}, { ...log.admin, id: 'ghost', name: '<img src=x>' });
  const report = await log.check();
  expect(complianceHtml(report)).toContain('&lt;img src=x>');
  expect(complianceHtml(report)).not.toMatch(/<(img|script|link)/);
});

describe("a stranger's log", () => {
  const forged = () => bytesOf(new TestLog(generateKeyPairSync('ed25519')).onboard('ada').lines());

  it('is of unproven origin without a key', async () => {
    const { report, html } = await compliancePage(forged(), {});
    expect(report).toMatchObject({ compliant: true, strictlyCompliant: false });
    expect(complianceText(report)[0]).toContain('origin of this export is unproven');
    expect(html).toMatch(/<strong>The origin of this export is unproven/);
    expect(html).not.toMatch(GREEN);
  });

  it('does not verify with the key, where a genuine one is green', async () => {
    const { report, html } = await compliancePage(forged(), { publicKey: KEYS.publicKey });
    expect(report).toMatchObject({ compliant: false, strictlyCompliant: false });
    expect(html).not.toMatch(GREEN);
    expect(complianceText(report).join()).not.toContain('Kept');

    const genuine = await new TestLog().onboard('ada').check();
    expect(genuine.strictlyCompliant).toBe(true);
    expect(complianceHtml(genuine)).toContain('class="verdict kept"');
  });
});

describe('a policy weaker than the procedure', () => {
  const weakened = (restoreReaches: boolean) => {
    const log = new TestLog().onboard('ada').wait(2 * DAY);
    log.amend({ minLength: 8, maxAgeDays: null, minAgeHours: 0, historySize: 1 });
    log.change('ada');
    log.wait(DAY).amend({ lockMinutes: 20 });
    log.change('ada');
    log.wait(DAY).amend(PRESETS.anu, restoreReaches ? log.now : null);
    return log.check();
  };

  it('stands at the top after it was restored, and its clauses are not kept', async () => {
    const report = await weakened(false);
    expect(report).toMatchObject({ compliant: true, strictlyCompliant: false, breaches: 0 });
    const stood = {
      version: 2,
      by: 'admin',
      from: '2026-01-07T09:00:00.000Z',
      until: '2026-01-09T09:00:00.000Z',
    };
    expect(report.departures).toMatchObject([
      { ...stood, clause: '13', field: 'minLength', value: 8, procedure: 10, lingers: true },
      { ...stood, clause: '24', field: 'minAgeHours', value: 0, procedure: 24, lingers: false },
      { ...stood, clause: '25', field: 'maxAgeDays', value: null, procedure: 180, lingers: true },
      { ...stood, clause: '27', field: 'historySize', value: 1, procedure: 5, lingers: false },
    ]);
    for (const id of ['13', '24', '25', '27']) expect(statusOf(report, id)).toBe('departed');
    expect(statusOf(report, '22')).toBe('kept');
    expect(complianceText(report)[0]).toBe(
      'The policy was weaker than the procedure: 4 departures.',
    );
    expect(complianceHtml(report)).toMatch(
      /verdict note.*minLength 8, where .* at least 10.*Clause by clause/s,
    );
  });

  it('no longer lingers once an amendment reaches the passwords of that time', async () => {
    expect((await weakened(true)).departures.filter(({ lingers }) => lingers)).toEqual([]);
  });

  it('is listed with every version, its author and its changes', async () => {
    const text = complianceText(await weakened(true)).join('\n');
    expect(text).toMatch(/Version 1, by passledger.*\n( {2}.*\n)* {2}minLength: 10\n/);
    expect(text).toContain(
      'Version 3, by admin, from 2026-01-08 09:00 UTC to 2026-01-09 09:00 UTC; for new passwords only\n  lockMinutes: 20 (was 15)\nVersion 4',
    );
  });

  it.each([
    [{ minLength: 20, maxAgeDays: 90, historySize: 24, minAgeHours: 48 }, []],
    [{ initialPasswordDays: 15, temporaryPasswordHours: 25, maxAgeDays: 181 }, ['22', '25', '28']],
    [PRESETS.nist, ['13', '23', '25']],
  ])('is told from a stricter one (%#)', async (changes, clauses) => {
    const log = new TestLog();
    log.amend(changes);
    expect((await log.check()).departures).toMatchObject(
      clauses.map((clause) => ({ clause, until: null })),
    );
  });
});

it.each([
  ['smtp', 'kept', /^$/],
  ['file', 'mail-in-files', /1 letter only went to files/],
  [undefined, 'kept', /For 1 letter it is unknown whether/],
])('says where mail by %s went', async (transport, status, says) => {
  const log = new TestLog().onboard('ada').wait(DAY);
  log.mail(log.changeUnmailed('ada'), 'change-notice', { transport });
  const report = await log.check();
  expect(statusOf(report, '26')).toBe(status);
  expect(complianceText(report)[1]).toMatch(says);
  expect(report.strictlyCompliant).toBe(true);
});
