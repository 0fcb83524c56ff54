import { accounts, accountViewOf, after, MINUTE } from '@passledger/domain';
import { ANU_HISTORY } from '../../../../domain/src/testing/spec';
import { newCampus } from '../../testing/campus';

it("holds an account as locked for as long as the account's own stream does", async () => {
  const campus = await newCampus();
  const projector = await campus.project();
  await campus.register('ada');
  const now = campus.ledger.clock.now();
  const lock = (minutes: number, scope: object) => [
    'LockImposed',
    { until: after(now, minutes * MINUTE), ...scope },
  ];
  const steps: any[] = [
    lock(60, { source: 'anyone' }),
    // The policy has shortened locks meanwhile.
    lock(15, { source: 'client:mail' }),
    lock(20, {}),
    lock(10, { secret: 'second-factor', source: 'anyone' }),
    ['LockLifted', {}],
    ['LockLifted', { codes: true }],
  ];
  for (const [type, data] of steps) {
    await campus.append('ada', type, data);
    const state: any = (await campus.ledger.load(accounts, 'ada')).state;
    expect(
      await projector.read((tables) => tables.all('SELECT locked_until AS until FROM locks')),
    ).toEqual([{ until: accountViewOf(state, ANU_HISTORY, now).lockedUntil }]);
  }
  await campus.remove();
});
