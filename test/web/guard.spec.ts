import { RequestMethod } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { HOUR, MINUTE, ROLES } from '@passledger/domain';
import { accessOf, ROUTE_SPEC } from '@passledger/http';
import { signedIn, staffMember, twice, Visitor } from '../testing/browserless';
import { nthPassword, PASSWORD, World } from '../testing/world';

/** Every page that the running service has, with `nobody` for each parameter. */
function pagesOf(world: World) {
  const modules = [...world.service.app.get(ModulesContainer).values()];
  const controllers = modules.flatMap((module) =>
    [...module.controllers.values()].map(({ metatype }) => metatype as any),
  );
  return controllers.flatMap((controller) =>
    Object.getOwnPropertyNames(controller.prototype).flatMap((name) => {
      const handler = controller.prototype[name];
      const spec = Reflect.getMetadata(ROUTE_SPEC, handler);
      if (!spec?.during) return [];
      const parts = [controller, handler].flatMap((each) =>
        Reflect.getMetadata('path', each).split('/'),
      );
      const path = `/${parts.filter(Boolean).join('/')}`.replace(/:\w+/g, 'nobody');
      return [
        {
          method: RequestMethod[Reflect.getMetadata('method', handler)],
          path,
          access: accessOf(spec),
        },
      ];
    }),
  );
}

const request = (visitor: Visitor, { method, path }: { method: string; path: string }) =>
  method === 'GET' ? visitor.get(path) : visitor.post(path);

describe('the guard of the pages', () => {
  let world: World;
  beforeAll(async () => {
    world = await World.start();
    await world.onboard('student');
  });
  afterAll(() => world.destroy());

  it('opens each console route to its roles and to no other', async () => {
    const routes = pagesOf(world).filter(({ path }) => /^\/console(?!\/setup)/.test(path));
    expect(routes.length).toBeGreaterThan(30);
    for (const role of [...ROLES, undefined]) {
      const visitor = role
        ? await staffMember(world, `staff-${role}`, role)
        : await signedIn(world, 'student');
      for (const route of routes) {
        expect(Array.isArray(route.access)).toBe(true);
        const isOpen = role === 'admin' || route.access.includes(role!);
        const { status } = await request(visitor, route);
        expect([role, route.path, status === 403, status < 500]).toEqual([
          role,
          route.path,
          !isOpen,
          true,
        ]);
      }
    }
  });

  it('sends whoever has no session to sign in, even with an API key', async () => {
    const visitor = new Visitor(world, { authorization: `Bearer ${world.adminKey}` });
    for (const route of pagesOf(world).filter(({ access }) => access !== 'anyone')) {
      expect((await request(visitor, route)).location).toMatch(/^\/sign-in/);
    }
  });

  it('refuses every form without its own token, or from another site, and records nothing', async () => {
    const [admin, other] = [
      await staffMember(world, 'root', 'admin'),
      await signedIn(world, 'student'),
    ];
    await world.settle();
    const before = await world.events();
    for (const { path } of pagesOf(world).filter(({ method }) => method === 'POST')) {
      for (const [fields, headers] of [
        [{ formToken: '' }, {}],
        [{ formToken: other.formToken }, {}],
        [{}, { 'sec-fetch-site': 'cross-site' }],
        [{}, { 'sec-fetch-site': 'same-site' }],
      ]) {
        const { status, text } = await admin.post(path, fields as Record<string, string>, headers);
        expect([path, status, text]).toEqual([path, 403, expect.stringContaining('out of date')]);
      }
    }
    expect(await world.events()).toEqual(before);
  });

  it('keeps the cookie, forms and pages out of the API', async () => {
    const admin = await staffMember(world, 'root-2', 'admin');
    expect((await admin.get('/v1/accounts')).status).toBe(401);
    expect((await admin.get('/v1/portal/session')).status).toBe(401);
    const key = admin.cookies.get('passledger_session');
    expect((await world.call('GET', '/v1/portal/session', undefined, { key })).status).toBe(401);
    expect(
      (await admin.post('/v1/portal/sessions', { accountName: 'student', password: PASSWORD }))
        .status,
    ).toBe(415);
    expect((await admin.get('/v1/nothing')).headers.get('content-type')).toContain('problem+json');
    const { paths } = await world.must('GET', '/openapi.json');
    expect(
      Object.keys(paths).filter((path) => /^\/($|console|claim|recover|sign|assets)/.test(path)),
    ).toEqual([]);
  });

  it('forbids caching, framing, referrers and inline code on pages and on failures', async () => {
    for (const path of ['/sign-in', '/recover/gone', '/nothing']) {
      const { headers } = await new Visitor(world).get(path);
      expect(Object.fromEntries(headers)).toMatchObject({
        'content-type': 'text/html; charset=utf-8',
        'cache-control': 'no-store',
        'referrer-policy': 'no-referrer',
        'content-security-policy': expect.stringMatching(
          /^(?!.*unsafe)default-src 'none'.*frame-ancestors 'none'/,
        ),
      });
    }
  });

  it.each(['/docs', '/docs/oauth2-redirect.html', '/assets/icon.svg', '/v1/nothing'])(
    'lets %s, which shares the origin of the pages, be framed by no one and run no foreign script',
    async (path) => {
      const { headers } = await world.call('GET', path, undefined, { key: null });
      expect(Object.fromEntries(headers)).toMatchObject({
        'referrer-policy': 'no-referrer',
        'content-security-policy': expect.stringMatching(
          /^default-src 'none'.*script-src 'self';.*frame-ancestors 'none'/,
        ),
      });
    },
  );

  it.each([
    ['broken UTF-8', 'password=%FF', 400],
    ['too many fields', 'a=b&'.repeat(300), 400],
    ['too much text', `a=${'b'.repeat(70_000)}`, 413],
  ])('answers a form with %s in a page', async (_, body, status) => {
    const shown = await new Visitor(world).send('POST', '/sign-in', body);
    expect([shown.status, shown.text]).toEqual([status, expect.stringContaining('send it again')]);
  });

  it.each([
    ['/console/accounts/a.b@c', '/console/accounts/a.b@c'],
    ['//example.org', '/'],
    ['/\\example.org', '/'],
    ['https://example.org', '/'],
    ['/../elsewhere', '/'],
  ])('after a sign-in that asks for %s, goes to %s', async (next, location) => {
    const fields = { accountName: 'student', password: PASSWORD };
    expect(
      await new Visitor(world).submit(`/sign-in?next=${encodeURIComponent(next)}`, fields),
    ).toMatchObject({ location });
  });

  it('ends the former session at a new sign-in, and the new one at sign-out', async () => {
    const visitor = await signedIn(world, 'student');
    const holds = async (cookie?: string) => {
      const copy = new Visitor(world);
      copy.cookies.set('passledger_session', cookie!);
      return (await copy.get('/')).status === 200;
    };
    const first = visitor.cookies.get('passledger_session');
    await visitor.submit('/sign-in?account=other', { accountName: 'student', password: PASSWORD });
    const second = visitor.cookies.get('passledger_session');
    expect([await holds(first), await holds(second)]).toEqual([false, true]);
    await visitor.submit('/sign-out');
    expect([await holds(second), visitor.cookies.has('passledger_session')]).toEqual([
      false,
      false,
    ]);
  });

  it('keeps the new session when a check of the password crosses its change', async () => {
    await world.onboard('hasty');
    world.clock.advance(24 * HOUR);
    const visitor = await signedIn(world, 'hasty');
    const cookie = `passledger_session=${visitor.cookies.get('passledger_session')}`;
    const newPassword = nthPassword(1);
    await visitor.submit('/password', { currentPassword: PASSWORD, ...twice(newPassword) });
    await visitor.post('/password/check', { password: newPassword }, { cookie, accept: '*/*' });
    expect((await visitor.get('/')).status).toBe(200);
  });

  it('ends a session that is idle, and a busy one after its eight hours', async () => {
    const [idle, busy] = [await signedIn(world, 'student'), await signedIn(world, 'student')];
    const ended = '/sign-in?notice=session-ended';
    for (let elapsed = 20 * MINUTE; elapsed <= 8 * HOUR; elapsed += 20 * MINUTE) {
      world.clock.advance(20 * MINUTE);
      if (elapsed === 40 * MINUTE) expect((await idle.get('/')).location).toBe(ended);
      expect((await busy.get('/')).location).toBe(elapsed < 8 * HOUR ? null : ended);
    }
  });
});

describe('behind a proxy that serves https', () => {
  it.each([
    ['', '__Host-passledger_session', '/'],
    ['/passwords', '__Secure-passledger_session', '/passwords'],
  ])(
    'under the path "%s", links, redirects and cookies follow the public URL',
    async (base, cookie, path) => {
      const world = await World.start({ PASSLEDGER_PUBLIC_URL: `https://id.example.edu${base}` });
      try {
        await world.onboard('student');
        const visitor = new Visitor(world);
        const { location, headers } = await visitor.submit('/sign-in', {
          accountName: 'student',
          password: PASSWORD,
        });
        expect(location).toBe(`${base}/`);
        const flags = `Path=${path}; HttpOnly; Secure; SameSite=Lax$`;
        expect(headers.getSetCookie()).toEqual([
          expect.stringMatching(
            `^${cookie.replace('session', 'known')}=\\w+; Max-Age=31536000; ${flags}`,
          ),
          expect.stringMatching(`^${cookie}=[\\w-]+; ${flags}`),
        ]);
        const { html } = await visitor.get('/password');
        const addresses = [...html.matchAll(/(?:href|src|action|data-checks)="(\/[^"]*)"/g)].map(
          ([, address]) => address,
        );
        expect(addresses).toContain(`${base}/password/check`);
        expect(addresses.filter((address) => !address.startsWith(`${base}/`))).toEqual([]);
      } finally {
        await world.destroy();
      }
    },
  );
});

it('counts the failures of pages and of the API against one limit', async () => {
  const world = await World.start({ PASSLEDGER_FAILURES_PER_MINUTE: '4' });
  try {
    const visitor = new Visitor(world);
    const statuses = [
      await visitor.submit('/sign-in', { accountName: 'nobody', password: 'wrong' }),
      await visitor.submit('/claim/gone'),
      await visitor.get('/recover/gone'),
      await visitor.submit('/forgot', { accountName: 'nobody' }),
      await world.signIn('nobody'),
      await visitor.post('/sign-in'),
    ].map(({ status }) => status);
    expect(statuses).toEqual([401, 410, 410, 303, 429, 429]);
  } finally {
    await world.destroy();
  }
});
