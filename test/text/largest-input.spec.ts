import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { DAY, normalForm } from '@passledger/domain';
import fc from 'fast-check';
import * as write from '../../libs/ldap/src/testing/messages';
import { Campus, dnOf, PEOPLE } from '../ldap/testing/campus';
import { operationsOf } from '../open-api/testing/document';
import { signedIn } from '../testing/browserless';
import { importInto } from '../testing/import-command';
import { nthPassword, PASSWORD, type World } from '../testing/world';
import { costly, costlyText, stepsOf, type Costly } from './testing/costly-text';

const seed = Number(process.env.PASSLEDGER_TEST_SEED ?? 2026);
const numRuns = Number(process.env.PASSLEDGER_TEST_RUNS ?? 2);
const KIB = 1024;

/** Where a field states no limit, those that the service applies further in. */
const INNER_LIMITS = [Infinity, 8192, 2000];

let campus: Campus;
let world: World;
const pages: string[] = [];
let people = 0;

beforeAll(async () => {
  const watch = ({ fastify }: any) =>
    fastify.addHook('onRoute', ({ method, url, config }: any) => {
      if (config?.isPage && method === 'GET') pages.push(url);
    });
  subscribe('fastify.initialization', watch);
  ({ world } = campus = await Campus.start({ PASSLEDGER_FAILURES_PER_MINUTE: '100000' }));
  unsubscribe('fastify.initialization', watch);
  // What is prepared once, at the first use, is no request's work.
  normalForm(costly()(100), 'NFC');
  await world.onboard('first');
});
afterAll(() => campus.destroy());

/** Someone new, since a request that succeeds may suspend or erase them. */
async function someone() {
  const name = `u${++people}`;
  await world.onboard(name);
  world.clock.advance(DAY);
  return { name, key: await world.session(name) };
}

type Send = (place: string, size: number, request: () => Promise<unknown>) => Promise<void>;

/** No request that `sendAll` makes may take more than a few steps for each character sent. */
function holdsFor(sendAll: (text: Costly, send: Send) => Promise<void>, expected: string[]) {
  const property = fc.asyncProperty(costlyText, async (text) => {
    const [reached, tooCostly] = [new Set<string>(), [] as string[]];
    await sendAll(text, async (place, size, request) => {
      const steps = await stepsOf(request);
      if (steps > size / 2) reached.add(place);
      if (steps > 8 * size + 30_000) tooCostly.push(`${place}: ${steps} steps for ${size}`);
    });
    expect(tooCostly).toEqual([]);
    // A request that is turned away early would prove nothing.
    expect([...reached]).toEqual(expect.arrayContaining(expected));
  });
  // The first run is always of the plainest kind.
  return fc.assert(property, { seed, numRuns, examples: [[costly()]], endOnFailure: true });
}

/** A value that the field takes, so that the request gets as far as the one under test. */
function ordinary(field: string, accountName: string, token: string) {
  if (/^(newPassword|confirmation)$/.test(field)) return nthPassword(1);
  if (/password/i.test(field)) return PASSWORD;
  if (/mail|address/i.test(field)) return `${accountName}@example.org`;
  return field === 'token' ? token : accountName;
}

/** A value for the schema, and then a copy of it for each text field, filled to its limit. */
function variantsOf(schema: any, field: string, fill: (field: string) => string, text: Costly) {
  const variants: [place: string, value: any][] = [];
  let plain: any = schema.enum?.[0] ?? { boolean: false, integer: 1 }[schema.type as string];
  if (schema.type === 'array') {
    const item = variantsOf(schema.items, field, fill, text);
    plain = Array(schema.minItems || 1).fill(item.plain);
    for (const [place, value] of item.variants) {
      const fitting = Math.floor((60 * KIB) / Buffer.byteLength(JSON.stringify(value)));
      variants.push([place, Array(Math.min(schema.maxItems ?? 10, fitting || 1)).fill(value)]);
    }
  } else if (schema.type === 'object') {
    plain = {};
    const parts = Object.entries(schema.properties ?? {}).map(
      ([name, each]) => [name, variantsOf(each, name, fill, text)] as const,
    );
    for (const [name, part] of parts) if (schema.required?.includes(name)) plain[name] = part.plain;
    for (const [name, part] of parts) {
      for (const [place, value] of part.variants)
        variants.push([place, { ...plain, [name]: value }]);
    }
  } else if (schema.type === 'string' && !schema.enum) {
    plain = fill(field);
    const limits = schema.maxLength ? [schema.maxLength] : INNER_LIMITS;
    for (const limit of limits) variants.push([field, text(limit, 63 * KIB)]);
  }
  return { plain, variants };
}

it('the API does little work for the largest text in any field', async () => {
  const operations = operationsOf(await world.must('GET', '/openapi.json'));
  await holdsFor(
    async (text, send) => {
      for (const { method, path, parameters, body } of operations) {
        const inQuery = parameters.filter((each: any) => each.in === 'query');
        if (!body && inQuery.length === 0) continue;
        const { name, key: session } = await someone();
        const key = path.startsWith('/v1/portal') ? session : world.adminKey;
        const token = body?.properties?.token ? await world.recoveryToken(name) : '';
        const fill = (field: string) => ordinary(field, name, token);
        const url = path.replace(/\{\w+\}/g, name);
        const call = (field: string, address: string, value?: unknown) =>
          send(`${method} ${path} ${field}`, JSON.stringify([address, value]).length, async () => {
            expect((await world.call(method, address, value, { key })).status).not.toBe(500);
            // Names are folded when they are indexed, which a search waits for.
            if (path === '/v1/imports') await world.must('GET', '/v1/accounts?search=a');
          });

        for (const [field, value] of body ? variantsOf(body, '', fill, text).variants : []) {
          // An import passes over a row whose account exists.
          if (path === '/v1/imports' && field !== 'accountName') {
            value.accounts = value.accounts.map((row: any) => ({
              ...row,
              accountName: `i${++people}`,
            }));
          }
          await call(field, url, value);
        }
        for (const { name: field, schema } of inQuery) {
          const value = encodeURIComponent(text(schema.maxLength ?? Infinity, 5 * KIB));
          await call(field, `${url}?${field}=${value}`);
        }
      }
    },
    [
      'POST /v1/verifications password',
      'POST /v1/portal/sessions accountName',
      'POST /v1/portal/sessions password',
      'POST /v1/recoveries answer',
      'POST /v1/imports givenName',
    ],
  );
}, 300_000);

it(
  'the pages do little work for the largest text in any field of any form',
  () =>
    holdsFor(
      async (text, send) => {
        for (const page of pages) {
          const [{ name: staff }, { name }] = [await someone(), await someone()];
          await world.must('PUT', `/v1/accounts/${staff}/roles`, { roles: ['admin'] });
          const visitor = await signedIn(world, staff);
          if (page === '/sign-in') visitor.cookies.clear();
          const token = page.includes(':token') ? await world.recoveryToken(name) : '';
          const path = page.replace(':token', token).replace(/:\w+/g, name);
          const { html } = await visitor.get(path);

          for (const [form, tag] of html.matchAll(/(<form[^>]*>).*?<\/form>/gs)) {
            const action = /action="([^"]+)"/.exec(tag)?.[1] ?? path;
            const names = [...form.matchAll(/ name="([^"]+)"/g)].map(([, each]) => each);
            const fields = [...new Set(names)].filter((each) => !/^form(Token|Ticket)$/.test(each));
            const plain = Object.fromEntries(
              fields.map((each) => [each, ordinary(each, name, '')]),
            );
            const isPosted = /method="post"/i.test(tag);
            for (const field of fields) {
              for (const limit of isPosted ? [Infinity, 2000] : [Infinity]) {
                // In a form each byte takes three.
                const value = text(limit, (isPosted ? 20 : 5) * KIB);
                await send(`${page} ${field}`, value.length, async () => {
                  const { status } = await (isPosted
                    ? visitor.post(action, { ...plain, [field]: value })
                    : visitor.get(`${action}?${field}=${encodeURIComponent(value)}`));
                  expect(status).not.toBe(500);
                });
              }
            }
          }
        }
      },
      ['/sign-in accountName', '/sign-in password', '/password confirmation'],
    ),
  300_000,
);

it('LDAP does little work for the largest filter, name or password', async () => {
  const { element, text: octets } = write;
  const filters: Record<string, (value: string) => Buffer> = {
    rule: (value) => element(0xa9, element(0x81, value), element(0x83, 'a')),
    anyText: (value) => element(0xa9, element(0x81, '2.5.13.2'), element(0x83, value)),
    anyDn: (value) => element(0xa9, element(0x81, '2.5.13.1'), element(0x83, `cn=${value}`)),
    substring: (value) => element(0xa4, octets('uid'), element(0x30, element(0x80, value))),
  };
  for (const attribute of ['uid', 'cn', 'mail', 'objectClass', 'entryUUID', 'homeDirectory']) {
    filters[attribute] = (value) => element(0xa3, octets(attribute), octets(value));
  }
  const client = await campus.client();

  await holdsFor(
    async (text, send) => {
      const { name } = await someone();
      for (const [who, room] of [
        ['stranger', 31 * KIB],
        ['client', 255 * KIB],
      ] as const) {
        const peer = await (who === 'client' ? campus.boundAs(client) : campus.connect());
        const ask = (field: string, size: number, request: Buffer) =>
          send(`${who} ${field}`, size, () => peer.ask(request));
        const base = who === 'client' ? dnOf(name) : '';
        for (const [field, filter] of Object.entries(filters)) {
          for (const terms of [1, Math.floor(room / KIB), Math.floor(room / 160)]) {
            const value = text(Infinity, room / terms - 32);
            const all = element(0xa1, ...Array(terms).fill(filter(value)));
            await ask(field, terms * value.length, write.search(base, all, { scope: write.BASE }));
          }
        }
        const longest = text(Infinity, room);
        const indexed = write.search(PEOPLE, filters.cn(longest));
        await ask('indexed', longest.length, indexed);
        await ask('compare', longest.length, write.compare(base, 'cn', longest));
        for (const value of INNER_LIMITS.map((limit) => text(limit, room)).concat(text(300))) {
          await ask('base', value.length, write.search(`cn=${value}`));
          await ask('old', value.length, write.passwordModify(dnOf(name), value, PASSWORD));
          await ask('new', value.length, write.passwordModify(dnOf(name), PASSWORD, value));
          await ask('name', value.length, write.bind(`cn=${value}`, PASSWORD));
          await ask('password', value.length, write.bind(dnOf(name), value));
        }
      }
    },
    ['stranger anyText', 'stranger password', 'client indexed'],
  );
}, 300_000);

it(
  'the importer does little work for the largest heading or cell',
  () =>
    holdsFor(
      async (text, send) => {
        const value = text(60_000);
        const files = Object.fromEntries(
          ['givenName', 'familyName', 'endsAt', 'uidNumber', 'status', 'passwordHash'].map(
            (name) => [name, `accountName,email,${name}\nada,ada@example.edu,${value}\n`],
          ),
        );
        files.heading = `accountName,email,${value}\nada,ada@example.edu,x\n`;
        for (const [field, file] of Object.entries(files)) {
          // The file is read several times over, and its header once for each possible delimiter.
          const passes = field === 'heading' ? 4 : 1;
          await send(field, passes * file.length, () =>
            importInto(world, file, '--dry-run').catch((error) => {
              expect(error.constructor.name).toBe('ImportFileError');
            }),
          );
        }
      },
      ['givenName', 'endsAt', 'heading'],
    ),
  300_000,
);
