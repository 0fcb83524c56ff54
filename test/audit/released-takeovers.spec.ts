import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { checkExport, complianceText } from '@passledger/audit';

// Release 1.0.0 wrote this log. A provisioner took the accounts first, second and third, each in
// another way. The owners of honest and moved had their mail redirected too, and kept theirs.
const EXPORT = join(__dirname, 'fixtures', 'released-takeovers.jsonl');

it('puts each takeover that the release allowed in doubt, and no honest account', async () => {
  const report = await checkExport(createReadStream(EXPORT));
  const takeover = report.clauses.find(({ clause }) => clause === 'takeover')!;
  const noted = takeover.statements.flatMap(({ notes }) => notes.listed);

  expect(noted.map(({ event, detail }) => [event.stream, event.type, detail])).toEqual([
    [
      'account-first',
      'StaffRolesAssigned',
      expect.stringContaining('provisioner changed the addresses'),
    ],
    ['account-second', 'PasswordChanged', expect.stringContaining('outlived a revocation')],
    ['account-third', 'PasswordChanged', expect.stringContaining('no answers were asked for')],
  ]);
  expect(takeover.status).toBe('in-doubt');
  expect(complianceText(report).slice(0, 4)).toContain('3 events may be part of a takeover.');
  expect(report).toMatchObject({ breaches: 0, notes: 3, verification: { intact: true } });
});
