import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { ModulesContainer } from '@nestjs/core';
import { ROLES } from '@passledger/domain';
import { ROUTE_SPEC } from '@passledger/http';
import type { FastifyInstance } from 'fastify';
import { World } from '../testing/world';

const STAFF = ROLES.filter((role) => role !== 'subscriber').join(' ');

/** Who may call each route. An administrator may call any that takes a role. */
const EXPECTED: Record<string, string> = {
  'GET /health/live': 'anyone',
  'GET /health/ready': 'anyone',
  'GET /openapi.json': 'anyone',
  'GET /assets/:file': 'anyone',
  'GET /assets/logo': 'anyone',

  'POST /v1/claims': 'anyone',
  'POST /v1/recovery-requests': 'anyone',
  'POST /v1/recovery-questions': 'anyone',
  'POST /v1/recoveries': 'anyone',
  'POST /v1/portal/sessions': 'anyone',
  'GET /v1/portal/session': 'portal',
  'DELETE /v1/portal/session': 'portal',
  'POST /v1/portal/acknowledgement': 'portal',
  'PUT /v1/portal/security-questions': 'portal',
  'POST /v1/portal/password': 'portal',
  'POST /v1/portal/compromise-reports': 'portal',
  'GET /v1/portal/groups': 'portal',
  'POST /v1/portal/groups/:name/collection': 'portal',
  'GET /v1/portal/sessions': 'portal',
  'DELETE /v1/portal/sessions': 'portal',
  'DELETE /v1/portal/sessions/:id': 'portal',
  'GET /v1/portal/sign-ins': 'portal',
  'GET /v1/portal/details': 'portal',
  'POST /v1/portal/recovery-address': 'portal',
  'POST /v1/portal/recovery-address/confirmation': 'portal',
  'POST /v1/portal/authenticator': 'portal',
  'POST /v1/portal/authenticator/confirmation': 'portal',
  'POST /v1/portal/recovery-codes': 'portal',
  'GET /v1/portal/second-factors': 'portal',
  'DELETE /v1/portal/second-factors/:id': 'portal',

  'POST /v1/accounts': 'provisioner',
  'GET /v1/accounts': 'helpdesk auditor viewer security',
  'GET /v1/accounts.csv': 'helpdesk auditor viewer security',
  'GET /v1/accounts/:name': 'helpdesk auditor viewer security provisioner',
  'PATCH /v1/accounts/:name': 'provisioner',
  'DELETE /v1/accounts/:name': 'admin',
  'GET /v1/accounts/:name/details': 'provisioner helpdesk security',
  'GET /v1/accounts/:name/history': 'helpdesk auditor viewer security',
  'GET /v1/accounts/:name/notes/:noteId': 'auditor security',
  'PUT /v1/accounts/:name/roles': 'admin',
  'POST /v1/imports': 'admin',

  'POST /v1/accounts/:name/initial-password': 'provisioner',
  'POST /v1/accounts/:name/password': 'verifier',
  'POST /v1/accounts/:name/assisted-reset': 'helpdesk',
  'POST /v1/verifications': 'verifier',
  'POST /v1/password-checks': 'verifier',

  'POST /v1/accounts/:name/suspension': 'security',
  'DELETE /v1/accounts/:name/suspension': 'security',
  'POST /v1/accounts/:name/compromise-reports': 'security',
  'POST /v1/compromise-reports': 'security',

  'GET /v1/policy': STAFF,
  'GET /v1/policy/versions': STAFF,
  'GET /v1/policy/presets': STAFF,
  'POST /v1/policy/amendments': 'admin',

  'POST /v1/systems': 'admin',
  'GET /v1/systems': 'system-owner auditor viewer',
  'GET /v1/systems/:name': 'system-owner auditor viewer',
  'PUT /v1/systems/:name/owner': 'admin',
  'PUT /v1/systems/:name/requirements': 'system-owner',
  'GET /v1/systems/:name/accounts': 'system-owner auditor viewer',
  'PUT /v1/systems/:name/accounts/:accountName': 'system-owner',
  'DELETE /v1/systems/:name/accounts/:accountName': 'system-owner',

  'POST /v1/groups': 'admin',
  'GET /v1/groups': 'security auditor',
  'GET /v1/groups/:name': 'security auditor',
  'DELETE /v1/groups/:name': 'admin',
  'PUT /v1/groups/:name/members/:accountName': 'admin',
  'DELETE /v1/groups/:name/members/:accountName': 'admin',
  'POST /v1/groups/:name/password': 'security',
  'POST /v1/groups/:name/verifications': 'verifier',

  'POST /v1/clients': 'admin',
  'GET /v1/clients': 'auditor',
  'PUT /v1/clients/:id/address-ranges': 'admin',
  'DELETE /v1/clients/:id': 'admin',

  'POST /v1/webhooks': 'admin',
  'GET /v1/webhooks': 'admin',
  'GET /v1/webhooks/:id': 'admin',
  'POST /v1/webhooks/:id/test': 'admin',
  'POST /v1/webhooks/:id/resume': 'admin',
  'POST /v1/webhooks/:id/skip': 'admin',
  'POST /v1/webhooks/:id/replay': 'admin',
  'POST /v1/webhooks/:id/secret': 'admin',
  'DELETE /v1/webhooks/:id': 'admin',

  'POST /v1/accounts/:name/roles/preview': 'admin',
  'DELETE /v1/accounts/:name/lock': 'helpdesk',
  'POST /v1/account-lookups': 'security',
  'GET /v1/administrators': 'auditor security',
  'POST /v1/suspension-previews': 'security',
  'GET /v1/readiness': 'auditor security',
  'GET /v1/accounts/:name/second-factors': 'helpdesk security',
  'POST /v1/accounts/:name/second-factor-reset': 'helpdesk',
  'GET /v1/accounts/:name/mail': 'helpdesk provisioner security',
  'GET /v1/mail': 'viewer auditor helpdesk provisioner security',
  'POST /v1/mail/resends': 'helpdesk provisioner security',
  'POST /v1/mail/tests': 'admin',
  'POST /v1/systems/:name/requirements/preview': 'system-owner',
  'GET /v1/audit/access': 'auditor security',
  'GET /v1/audit/dormant-accounts': 'security auditor',
  'GET /v1/accounts/:name/use': 'helpdesk security auditor',
  'GET /v1/accounts/:name/password-uses': 'security auditor',

  'GET /metrics': 'viewer auditor',
  'GET /v1/trends': 'viewer auditor helpdesk security',
  'GET /v1/trends.csv': 'viewer auditor helpdesk security',
  'GET /v1/dashboard': 'viewer auditor helpdesk security',
  'GET /v1/audit/resets': 'auditor',
  'GET /v1/audit/resets.csv': 'auditor',
  'GET /v1/audit/events': 'auditor',
  'GET /v1/audit/annex': 'auditor',
  'GET /v1/audit/export': 'auditor',
  'GET /v1/audit/public-key': 'auditor',
  'GET /v1/audit/checkpoint': 'auditor',
  'GET /v1/audit/feed': 'auditor',
  'GET /v1/signals': 'subscriber',
  'GET /v1/signals/feed': 'subscriber',
  'GET /v1/accounts/:name/events': 'auditor',
  'GET /v1/accounts/:name/timeline': 'auditor security',
};

interface Caller {
  title: string;
  key: string | null;
  role?: string;
  isPerson?: boolean;
}

let world: World;
const routes: { route: string; isPage: boolean }[] = [];
const callers: Caller[] = [];

beforeAll(async () => {
  // Taken from the router itself, so that a route which goes round the controllers is seen too.
  const watch = (message: unknown) =>
    (message as { fastify: FastifyInstance }).fastify.addHook('onRoute', (routeOptions) => {
      const isPage = 'isPage' in (routeOptions.config ?? {});
      for (const method of [routeOptions.method].flat()) {
        if (method !== 'HEAD') routes.push({ route: `${method} ${routeOptions.url}`, isPage });
      }
    });
  subscribe('fastify.initialization', watch);
  world = await World.start({ PASSLEDGER_FAILURES_PER_MINUTE: '1000' });
  unsubscribe('fastify.initialization', watch);

  callers.push(
    { title: 'no key', key: null },
    { title: 'wrong key', key: `${world.adminKey}x` },
    { title: 'wrong token', key: `pls_${'A'.repeat(32)}` },
    { title: 'user', key: await world.onboard('user'), isPerson: true },
  );
  for (const role of ROLES) {
    callers.push(
      { title: `${role} client`, key: await world.keyFor(role, role), role },
      { title: `${role} person`, key: await world.staff(role, role), role, isPerson: true },
    );
  }
});
afterAll(() => world.destroy());

function expected(access: string, { role, isPerson }: Caller) {
  if (access === 'anyone') return 'admitted';
  if (!role && !isPerson) return 401;
  const may =
    access === 'portal' ? isPerson : role === 'admin' || access.split(' ').includes(role!);
  return may ? 'admitted' : 403;
}

describe('clause 2: access', () => {
  it('is declared by every route, pages included', () => {
    const handlers = [...world.service.app.get(ModulesContainer).values()]
      .flatMap(({ controllers }) => [...controllers.values()])
      .flatMap(({ metatype }) =>
        Object.values(Object.getOwnPropertyDescriptors(metatype!.prototype)),
      )
      .map(({ value }) => value)
      .filter((each) => each && Reflect.hasMetadata('method', each));
    expect(handlers.length).toBeGreaterThan(50);
    expect(handlers.filter((each) => !Reflect.hasMetadata(ROUTE_SPEC, each))).toEqual([]);
  });

  it('is stated in the table above for every route but the pages and the API browser', () => {
    const served = routes.filter(
      ({ route, isPage }) => !isPage && !/^GET \/docs(\/|$)/.test(route),
    );
    expect(served.map(({ route }) => route).sort()).toEqual(Object.keys(EXPECTED).sort());
  });

  it.each(Object.entries(EXPECTED))('to %s is for %s', async (route, access) => {
    const [method, pattern] = route.split(' ');
    // The stray field stops an admitted request before it does anything.
    const path = `${pattern.replace(/:\w+/g, 'nobody')}?stray=1`;
    const answers = await Promise.all(
      callers.map(async ({ title, key }) => {
        const { status } = await world.call(method, path, undefined, { key });
        return [title, [200, 400, 404].includes(status) ? 'admitted' : status];
      }),
    );
    expect(answers).toEqual(callers.map((caller) => [caller.title, expected(access, caller)]));
  });
});
