import { InvalidCursorError } from '@passledger/storage';
import { at, changed, compromised, ISSUED, RESET } from '../../../domain/src/testing/spec';
import { newCampus } from '../testing/campus';
import { countSignalsAfter, lastSignalCursor, signalCursorBefore, signalsAfter } from './signals';

let campus: Awaited<ReturnType<typeof newCampus>>;
let projector: Awaited<ReturnType<typeof campus.project>>;
let now: string;

beforeEach(async () => {
  now = at(0);
  campus = await newCampus({ now: () => now });
  projector = await campus.project();
});
afterEach(() => campus.remove());

const read = (cursor?: string, filter = {}, from = projector) =>
  from.read((tables) => signalsAfter(tables, cursor, { limit: 100, ...filter }));
const told = async (cursor?: string, filter = {}) =>
  (await read(cursor, filter)).items.map(({ type, data }) => [type, ...Object.values(data)]);
const report = (name: string) => campus.append(name, 'CompromiseReported', compromised(true).data);

it('tells each transition with its few facts, and nothing of the other events', async () => {
  await campus.register('ada');
  const [soon, noteId, policyVersion] = [at(9), 'note', 1];
  const recovery = { linkId: 'link', answered: true };
  const steps: [string, object, string?, object?][] = [
    ['SupervisorChanged', { supervisor: 'bo' }, 'account.updated', { changed: 'supervisor' }],
    ['AccountDatesSet', { startsAt: soon, endsAt: null }, 'account.updated', { changed: 'dates' }],
    ['AccountStarted', { startsAt: soon }, 'account.started', { startsAt: soon }],
    [ISSUED.type, ISSUED.data, 'password.issued', { expiresAt: ISSUED.data.expiresAt }],
    ['IssuedPasswordCollected', { copyId: 'copy' }],
    [
      'PasswordChanged',
      changed('one', 0, { reason: 'expired', expiresAt: soon }).data,
      'password.changed',
      { expiresAt: soon },
    ],
    [
      'PasswordChanged',
      changed('two', 0, { reason: 'recovered', recovery, expiresAt: null }).data,
      'password.reset',
      { kind: 'self-service', expiresAt: null },
    ],
    [
      'PasswordExpired',
      { kind: 'chosen', expiresAt: soon, tellsOwner: true, policyVersion },
      'password.expired',
      { kind: 'chosen', expiresAt: soon },
    ],
    [
      RESET.type,
      RESET.data,
      'password.reset',
      { kind: 'assisted', expiresAt: RESET.data.expiresAt },
    ],
    ['AttemptFailed', { secret: 'password', source: 'person:bo', policyVersion }],
    [
      'LockImposed',
      { source: 'person:bo', until: soon, policyVersion },
      'account.locked',
      { secret: 'password', everySource: false, until: soon },
    ],
    ['CompromiseReported', compromised(true).data, 'password.compromised', { revoked: true }],
    ['SecondFactorReset', { proof: null }, 'second-factor.changed', { change: 'reset' }],
    ['StaffRolesAssigned', { roles: ['admin'] }],
    ['SystemAccessGranted', { system: 'pay' }, 'access.granted', { system: 'pay' }],
    ['AccessSuspended', { noteId, systems: ['pay'] }, 'account.suspended', { systems: ['pay'] }],
    ['AccessReinstated', { noteId, systems: null }, 'account.reinstated', { systems: null }],
    ['SystemAccessWithdrawn', { system: 'pay' }, 'access.withdrawn', { system: 'pay' }],
    ['AccountEnded', { endsAt: soon }, 'account.ended', { endsAt: soon }],
    ['AccountErased', {}, 'account.erased', {}],
  ];
  for (const [type, data] of steps) await campus.append('ada', type, data);

  expect((await read()).items.map(({ type, data }) => [type, data])).toEqual([
    ['account.registered', { accountName: 'ada' }],
    ...steps
      .filter(([, , type]) => type)
      .map(([, , type, facts]) => [type, { accountName: 'ada', ...facts }]),
  ]);
});

it('gives the same signals and cursors on another instance, which built them afresh', async () => {
  for (const name of ['ada', 'bo', 'cy']) {
    await campus.register(name);
    await projector.catchUp();
  }
  const other = await campus.project();
  const { items } = await read();
  expect((await read(undefined, {}, other)).items).toEqual(items);
  expect((await read(items[0]!.cursor, {}, other)).items).toEqual(items.slice(1));
});

it('reads on from each batch with no gap or repeat, past what the filter leaves out', async () => {
  const beforeAny = await projector.read(lastSignalCursor);
  for (const name of ['ada', 'bo', 'cy']) {
    await campus.register(name);
    await report(name);
  }
  await campus.register('di');
  const types = ['password.compromised'] as const;
  const first = await read(beforeAny, { types, limit: 2 });
  const second = await read(first.cursor, { types, limit: 2 });

  const summary = ({ items, hasMore }: any) => [items.map((s: any) => s.data.accountName), hasMore];
  expect([first, second].map(summary)).toEqual([
    [['ada', 'bo'], true],
    [['cy'], false],
  ]);
  expect(second.cursor).toBe(await projector.read(lastSignalCursor));
  expect(await projector.read((tables) => countSignalsAfter(tables, first.cursor))).toBe(3);
  expect(await projector.read((tables) => countSignalsAfter(tables, first.cursor, types))).toBe(1);
});

it('stops a long search early, and finds the rest from its cursor', async () => {
  await campus.register('ada');
  await projector.read((tables) =>
    tables.run(
      `WITH RECURSIVE counted(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counted WHERE n < 25000)
       INSERT INTO signals SELECT NULL, 'copy-' || n, type, occurred_at, account, data
       FROM counted, signals WHERE number = 1`,
    ),
  );
  await report('ada');
  const filter = { types: ['password.compromised'] };
  const first = await read(undefined, filter);
  expect(first).toMatchObject({ items: [], hasMore: true });
  expect(await told(first.cursor, filter)).toEqual([['password.compromised', 'ada', true]]);
});

it('starts from a time, even if the clocks of instances disagreed', async () => {
  for (const [name, day] of Object.entries({ ada: 0, bo: 3, cy: 1, di: 2 })) {
    now = at(day);
    await campus.register(name);
  }
  const names = async (...how: any[]) => (await told(...how)).map(([, name]) => name);
  const before = (day: number) => projector.read((tables) => signalCursorBefore(tables, at(day)));
  expect(await names(undefined, { since: at(2) })).toEqual(['bo', 'di']);
  expect(await names(await before(2))).toEqual(['bo', 'cy', 'di']);
  expect(await names(await before(4))).toEqual([]);
});

it('tells a system of an account only while it has access, and nothing of other systems', async () => {
  await campus.register('ada');
  await campus.register('bo');
  const access = (verb: string, system: string) =>
    campus.append('ada', `SystemAccess${verb}`, { system });
  await access('Granted', 'pay');
  await access('Granted', 'mail');
  await report('bo');
  for (const systems of [['mail'], ['mail', 'pay'], null])
    await campus.append('ada', 'AccessSuspended', { noteId: 'note', systems });
  await access('Withdrawn', 'mail');
  await access('Withdrawn', 'pay');
  await report('ada');
  await access('Granted', 'pay');
  await campus.append('ada', 'AccountErased', {});

  expect(await told(undefined, { system: 'pay' })).toEqual([
    ['access.granted', 'ada', 'pay'],
    ['account.suspended', 'ada', ['pay']],
    ['account.suspended', 'ada', null],
    ['access.withdrawn', 'ada', 'pay'],
    ['access.granted', 'ada', 'pay'],
    ['account.erased', 'ada'],
  ]);
});

it.each(['', '7', Buffer.from(`${at(0)} another-id`).toString('base64url')])(
  'refuses the cursor "%s", which names no signal',
  async (cursor) => {
    await campus.register('ada');
    await expect(read(cursor)).rejects.toThrow(InvalidCursorError);
  },
);
