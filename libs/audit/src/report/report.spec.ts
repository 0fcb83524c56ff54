import { DAY } from '@passledger/domain';
import { checkExport } from '../check/check';
import { bytesOf, TestLog } from '../testing/test-log';
import { complianceHtml } from './html';
import { complianceText } from './text';

it('never reports as kept what it could not check, or had no occasion to', async () => {
  const report = await new TestLog().onboard('ada').check();
  const clause = (id: string) => report.clauses.find((each) => each.clause === id);
  expect(report).toMatchObject({ compliant: true, accounts: 1, policyVersions: 1 });
  expect(clause('13')).toMatchObject({ status: 'not-checkable', checked: 0 });
  expect(clause('27')).toMatchObject({ status: 'not-checkable', checked: 1 });
  for (const id of ['5b', '9']) expect(clause(id)?.status).toBe('no-events');
  expect(clause('20')).toMatchObject({ status: 'no-events', checked: 0 });
  expect(clause('22')).toMatchObject({ status: 'kept', checked: 4 });
  expect(complianceText(report).join('\n')).toMatch(/^13 .* Not checkable$/m);
  expect(complianceText(report).join('\n')).toMatch(/^25 .* Kept, as far as shown$/m);
  expect(new Set(report.clauses.map(({ clause }) => parseInt(clause)).filter(Boolean)).size).toBe(
    29,
  );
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
});

it("keeps a log's text from becoming markup", async () => {
  const log = new TestLog().onboard('ada');
  log.reset('ada', {}, { ...log.admin, id: 'ghost', name: '<img src=x>' });
  const report = await log.check();
  expect(complianceHtml(report)).toContain('&lt;img src=x>');
  expect(complianceHtml(report)).not.toMatch(/<(img|script|link)/);
});
