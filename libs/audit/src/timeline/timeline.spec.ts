import { DAY } from '@passledger/domain';
import { timelineText } from '../report/text';
import { bytesOf, TestLog } from '../testing/test-log';
import { timelineInExport } from './timeline';

const log = new TestLog().onboard('ada', 'boss').onboard('bob');
log.wait(10 * DAY).amend({ maxAgeDays: 30 }, log.now);
log.wait(30 * DAY).reset('ada', { proof: { type: 'supervisor', supervisor: 'boss' } });
log.account('ada', 'AccessSuspended', { systems: ['hr'] });
log.wait(2 * DAY);

it("tells an account's life, with the state after each event and the expiries between", async () => {
  const entries = await timelineInExport(bytesOf(log.lines()), 'ada');
  expect(timelineText(entries)).toEqual([
    '2026-01-05 09:00 UTC  admin registered the account, with boss as supervisor.  [password none]',
    '2026-01-05 09:00 UTC  admin had an initial password issued. It is valid until 2026-01-19 09:00 UTC.  [password initial]',
    '2026-01-05 09:00 UTC  The issued password was collected through its link, and its one copy destroyed.  [password initial]',
    '2026-01-05 09:00 UTC  The initial password opened the portal.  [password initial]',
    '2026-01-05 09:00 UTC  The owner acknowledged the policies (text version 1).  [password initial]',
    '2026-01-05 09:00 UTC  The owner set 3 security questions.  [password initial]',
    '2026-01-05 09:00 UTC  The owner replaced the issued password with their own. It is valid until 2026-07-04 09:00 UTC.  [password active]',
    '2026-02-04 09:00 UTC  The password expired.  [password expired]',
    '2026-02-14 09:00 UTC  admin reset the password on the word of the supervisor, boss. The temporary one is valid until 2026-02-15 09:00 UTC.  [password temporary]',
    '2026-02-14 09:00 UTC  admin suspended access to hr.  [password temporary, suspended from hr]',
    '2026-02-15 09:00 UTC  The password expired.  [password expired, suspended from hr]',
  ]);
  // An amendment made later does not colour how the account stood then.
  expect(entries[6]?.state.password.expiresAt).toBe('2026-07-04T09:00:00.000Z');
});

it('tells nothing from an export that was altered', async () => {
  await expect(timelineInExport(bytesOf(log.lines().toSpliced(6, 1)), 'ada')).rejects.toThrow(
    'Line 7',
  );
});
