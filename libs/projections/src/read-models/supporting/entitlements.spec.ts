import { accounts } from '@passledger/domain';
import { newCampus } from '../../testing/campus';

const added = (factorId: string, kind: string) => ['SecondFactorAdded', { factorId, kind }];

it("holds the factors, roles and suspensions that the account's own stream does", async () => {
  const campus = await newCampus();
  const projector = await campus.project();
  await campus.register('ada');
  const steps: any[] = [
    added('a1', 'authenticator'),
    added('p1', 'passkey'),
    added('a2', 'authenticator'),
    ['SecondFactorRemoved', { factorId: 'p1', kind: 'passkey' }],
    ['SecondFactorReset', { proof: null, onBehalfOf: null }],
    added('p2', 'passkey'),
    ['StaffRolesAssigned', { roles: ['admin', 'viewer'] }],
    ['StaffRolesAssigned', { roles: ['viewer'] }],
    ['AccessSuspended', { systems: ['mail', 'pay'] }],
    ['AccessReinstated', { systems: ['mail'] }],
    ['AccessReinstated', { systems: null, byImport: true }],
    ['AccessReinstated', { systems: null }],
    ['AccessSuspended', { systems: ['pay'] }],
    ['AccountErased', {}],
  ];
  for (const [type, data] of steps) {
    await campus.append('ada', type, data);
    const state: any = (await campus.ledger.load(accounts, 'ada')).state;
    const projected = await projector.read((tables) =>
      ['id FROM second_factors', 'role FROM role_holders', 'system FROM system_suspensions'].map(
        (what) => tables.all<object>(`SELECT ${what} ORDER BY 1`).flatMap(Object.values),
      ),
    );
    expect(projected).toEqual([
      state.factors?.held.map(({ id }: any) => id).sort() ?? [],
      state.roles ?? [],
      state.suspendedSystems ?? [],
    ]);
  }
  await campus.remove();
});
