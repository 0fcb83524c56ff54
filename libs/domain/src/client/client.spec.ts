import { alertToSpread, clients, createClient, DAY, type Actor } from '..';
import { ADMIN, ANU, at, given } from '../testing/spec';

const created = (role, more = {}) =>
  ({
    type: 'ClientCreated',
    data: { id: 'c1', name: 'Backend', roles: [role], addressRanges: null, keyId: 'key', ...more },
  }) as const;

it("tells security of each administrator's key but the first start's", () => {
  const create =
    (role, maker = ADMIN) =>
    (client) =>
      createClient(client, created(role).data, maker);
  const service: Actor = { kind: 'service', name: 'passledger', roles: [] };
  given(clients)
    .when(create('admin'))
    .records(created('admin', { tellsSecurity: true }));
  given(clients).when(create('admin', service)).records(created('admin'));
  given(clients).when(create('helpdesk')).records(created('helpdesk'));
});

it('raises an alert at failures on twenty accounts, once a day', () => {
  const SPREAD = { type: 'FailuresSpread', data: { accounts: 20, policyVersion: 1 } } as const;
  const alert =
    (accounts, offset = 0) =>
    (client) =>
      alertToSpread(client, accounts, ANU, at(offset));
  given(clients, created('verifier')).when(alert(19)).records();
  given(clients, created('verifier')).when(alert(20)).records(SPREAD);
  given(clients, created('verifier'), SPREAD)
    .when(alert(20, DAY - 1))
    .records();
  given(clients, created('verifier'), SPREAD).when(alert(20, DAY)).records(SPREAD);
});
