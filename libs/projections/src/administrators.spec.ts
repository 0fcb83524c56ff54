import { after, DAY } from '@passledger/domain';
import { administrators } from './administrators';
import { changed } from '../../domain/src/testing/spec';
import { newCampus } from './testing/campus';

it('counts on an administrator only within their dates', async () => {
  const campus = await newCampus();
  const { ledger } = campus;
  const inDays = (days: number) => after(ledger.clock.now(), days * DAY);
  const dates = {
    coming: { startsAt: inDays(1), endsAt: null },
    gone: { startsAt: null, endsAt: inDays(-1) },
    here: { startsAt: inDays(-1), endsAt: inDays(1) },
  };
  for (const [name, data] of Object.entries(dates)) {
    await campus.register(name);
    await campus.append(name, 'StaffRolesAssigned', { roles: ['admin'] });
    await campus.append(name, 'PasswordChanged', changed('hash').data);
    await campus.append(name, 'AccountDatesSet', data);
  }
  expect((await administrators({ ledger, projector: await campus.project() })).people).toEqual([
    { accountName: 'coming', canSignIn: false },
    { accountName: 'gone', canSignIn: false },
    { accountName: 'here', canSignIn: true },
  ]);
  await campus.remove();
});
