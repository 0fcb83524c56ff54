import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AccessRecord } from '@passledger/access-record';
import { after, DAY, HOUR } from '@passledger/domain';
import { AccessUpkeep } from '@passledger/projections';
import { rotateLogKeys } from '@passledger/server';
import Sqlite from 'better-sqlite3';
import { addCommands } from '../../apps/cli/src/program';
import { rowOf } from '../../libs/access-record/src/testing/rows';
import { REAL_SERVER_URL } from '../../libs/storage/src/testing/store-urls';
import { runCommand } from '../testing/run-command';
import { World } from '../testing/world';

let world: World;
let began: string;
const file = (name: string) => join(world.dataDir, name);
const audit = (...args: string[]) => runCommand(world, addCommands, ['audit', ...args]);
const exportAs = (name: string, ...flags: string[]) =>
  audit('export', '--out', file(`${name}.log`), '--annex', file(`${name}.annex`), ...flags);
const keyFlag = () => ['--public-key', file('key.pem')];
const verify = (log: string, annex = log) =>
  audit('verify', file(`${log}.log`), '--annex', file(`${annex}.annex`), ...keyFlag());
const reads = (account: string, name: string, ...flags: string[]) =>
  audit(
    'reads',
    account,
    '--file',
    file(`${name}.log`),
    '--annex',
    file(`${name}.annex`),
    ...flags,
  );
const entries = (name: string, kind: string) =>
  readFileSync(file(`${name}.annex`), 'utf8')
    .trim()
    .split('\n')
    .flatMap((line) => JSON.parse(line)[kind] ?? []);
const textsIn = (name: string) => entries(name, 'note').map(({ text }) => text);
const reach = async () => (await world.must('GET', '/v1/audit/access')).reachesFrom;

beforeEach(async () => {
  world = await World.start({ PASSLEDGER_ACCESS_ROWS_PER_HOUR: '100' });
  began = world.clock.now();
  for (const name of ['ada', 'bob']) await world.onboard(name, { familyName: 'Lovelace' });
  await world.reset('ada');
  await world.must('POST', '/v1/accounts/bob/suspension', { reason: 'Under review' });
  const key = await world.keyFor('desk', 'helpdesk');
  for (const name of ['ada', 'bob']) {
    await world.must('GET', `/v1/accounts/${name}/details`, undefined, { key });
  }
  writeFileSync(file('key.pem'), (await audit('public-key')).stdout);
});
afterEach(() => world.destroy());

it('holds the notes and the rows of its period, and leaves the log without them', async () => {
  world.clock.advance(DAY);
  const from = world.clock.now();
  const group = { name: 'lab', justification: 'One instrument', members: ['ada'] };
  await world.must('POST', '/v1/groups', group);

  expect(await exportAs('all')).toMatchObject({ status: 0 });
  expect(textsIn('all')).toEqual(['Student card sighted', 'Under review', 'One instrument']);
  expect(entries('all', 'access')).toEqual((await world.must('GET', '/v1/audit/access')).items);
  expect(readFileSync(file('all.log'), 'utf8')).not.toContain('Student card');
  expect(statSync(file('all.annex')).mode & 0o077).toBe(0);

  await exportAs('late', '--from', from);
  expect(textsIn('late')).toEqual(['One instrument']);
  expect(entries('late', 'access').map(({ request }) => request)).not.toContain(
    'GetAccountDetails',
  );
  await exportAs('early', '--to', from);
  expect(textsIn('early')).toEqual(['Student card sighted', 'Under review']);

  expect(await verify('all')).toMatchObject({ status: 0 });
  expect(await verify('all', 'late')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('belongs to another export'),
  });
});

it('answers who read an account, from the files as from the service', async () => {
  await exportAs('a');
  const offline = JSON.parse((await reads('ADA', 'a', '--json', ...keyFlag())).stdout);
  expect(offline).toMatchObject({
    items: [{ accountName: 'ada', caller: 'desk', request: 'GetAccountDetails' }],
    wide: [{ caller: 'admin', request: 'ExportAnnex', count: 1 }],
    origin: 'proven',
  });
  const online = JSON.parse((await audit('reads', 'ada', '--json')).stdout);
  expect(online).toEqual({ ...offline, to: null, origin: 'service' });
  expect((await reads('ada', 'a')).stdout).toContain('The origin is unproven');
  await expect(reads('nobody', 'a')).rejects.toThrow('no account nobody');

  const edited = readFileSync(file('a.annex'), 'utf8').replace('"caller":"desk"', '"caller":"x"');
  writeFileSync(file('a.annex'), edited);
  await expect(reads('ada', 'a')).rejects.toThrow('The annex does not verify');
});

it('gives the reads as CSV, and takes dates in a time zone', async () => {
  const day = ['--from', began.slice(0, 10), '--to', began.slice(0, 10)];
  const zone = ['--time-zone', 'Australia/Sydney'];
  await exportAs('a', ...day, ...zone);
  expect(entries('a', 'from')).toEqual(['2026-03-01T13:00:00.000Z']);
  expect(entries('a', 'to')).toEqual(['2026-03-02T13:00:00.000Z']);

  const csv = await reads('ada', 'a', '--csv', ...day, ...zone);
  expect(csv.stdout.trim().split('\r\n')).toEqual([
    '"occurredAt","accountName","caller","callerKind","request","result","address"',
    `"${began}","ada","desk","client","GetAccountDetails","ok","127.0.0.1"`,
  ]);
  expect(csv.stderr).toMatch(/from 2026-03-01 13:00 UTC.*ExportAnnex.*Rows from before.*unproven/s);
  // That day had not yet begun in Honolulu.
  const later = await audit('reads', 'ada', '--json', ...day, '--time-zone', 'Pacific/Honolulu');
  expect(JSON.parse(later.stdout)).toMatchObject({ items: [], from: '2026-03-02T10:00:00.000Z' });
});

it('says what was erased, lost or past its retention', async () => {
  world.clock.advance(HOUR);
  const occurredAt = world.clock.now();
  const record = world.service.app.get(AccessRecord);
  for (let n = 0; n < 105; n++) record.add(rowOf({ occurredAt, result: 'invalid' }));
  const reset = (await world.events('ada')).find(({ type }) => type === 'AssistedResetPerformed');
  await world.ledger.secrets.destroy([reset.data.proof.noteId]);
  await world.must('DELETE', '/v1/accounts/bob');

  expect(JSON.parse((await exportAs('a', '--json')).stdout).annex.contents).toMatchObject({
    notes: 0,
    lostNotes: 1,
    erasedNotes: 1,
    erasedAccounts: 1,
    lostRows: 5,
    accessFrom: began,
  });
  expect(entries('a', 'access').filter((row) => row.accountName === 'bob')).toEqual([]);
  expect((await reads('bob', 'a')).stdout).toContain('because the account was erased');

  world.clock.advance(100 * DAY);
  await exportAs('b');
  expect(entries('b', 'accessFrom')).toEqual([after(world.clock.now(), -90 * DAY)]);
  expect((await reads('ada', 'b')).stdout).toMatch(/None is on record.*Rows from before/s);
});

it('records each making in the log and in the access record, from the store too', async () => {
  await exportAs('a', '--from', '2026-01-01');
  await world.stop();
  expect(await exportAs('b', '--from-store')).toMatchObject({ status: 0 });
  expect(textsIn('b')).toEqual(textsIn('a'));
  await world.start();

  expect((await world.must('GET', '/v1/audit/events?type=AnnexMade')).items).toMatchObject([
    { actor: { name: 'admin' }, data: { from: '2026-01-01T00:00:00.000Z', to: null } },
    { actor: { name: 'operator' }, data: { digest: entries('b', 'checkpoint')[0].digest } },
  ]);
  const { items } = await world.must('GET', '/v1/audit/access?action=read');
  const makers = items.filter((row: any) => row.request === 'ExportAnnex');
  expect(makers).toMatchObject([{ caller: 'admin' }, { caller: 'operator' }]);
  await exportAs('c');
  expect(await audit('check', file('c.log'))).toMatchObject({ status: 0 });
});

it('verifies on either side of a rotation, and makes none for an export from before it', async () => {
  await exportAs('before');
  await world.stop();
  await rotateLogKeys(world.settings);
  await world.start();
  expect(await world.call('GET', '/v1/audit/annex')).toMatchObject({
    status: 404,
    body: { detail: expect.stringContaining('rotated') },
  });
  await exportAs('after');
  for (const name of ['before', 'after']) expect(await verify(name)).toMatchObject({ status: 0 });
  writeFileSync(file('key.pem'), (await audit('public-key')).stdout);
  expect(await verify('after')).toMatchObject({ status: 0 });
});

(REAL_SERVER_URL ? it.skip : it)('signs none for a damaged log', async () => {
  await world.background.integritySweep.wake();
  await exportAs('sound');
  const database = new Sqlite(file('ledger.db'));
  database.exec(
    `UPDATE events SET body = replace(body, '2026-', '2036-') WHERE stream = 'account-bob'`,
  );
  database.close();

  // The service does not know of the damage yet, so it begins the annex and then breaks it off.
  const headers = { authorization: `Bearer ${world.adminKey}` };
  const download = fetch(`${world.url}/v1/audit/annex`, { headers }).then((reply) => reply.text());
  await expect(download).rejects.toThrow();
  expect(await world.call('GET', '/v1/audit/annex')).toMatchObject({
    status: 404,
    body: { detail: expect.stringContaining('A damaged log gets no annex') },
  });

  const refusal = { status: 1, stdout: expect.stringContaining('A damaged log gets no annex') };
  expect(await exportAs('a')).toMatchObject(refusal);
  await world.stop();
  expect(await exportAs('a', '--from-store')).toMatchObject(refusal);
  expect([existsSync(file('a.log')), existsSync(file('a.annex'))]).toEqual([true, false]);
});

it('refuses a request that makes no sense, and records no annex for it', async () => {
  const events = await world.eventsDuring(async () => {
    await expect(exportAs('a', '--from', '2026-02-30')).rejects.toThrow('RFC 3339');
    await expect(exportAs('a', '--from', '2026-03-02', '--to', '2026-03-01')).rejects.toThrow(
      'later than',
    );
    const out = ['export', '--out', file('a.log')];
    await expect(audit(...out, '--from', '2026-03-01')).rejects.toThrow('need --annex');
    await expect(audit(...out, '--annex', file('a.log'))).rejects.toThrow('the export itself');
    for (const [query, status] of [
      ['', 404],
      ['checkpoint=x', 404],
      ['from=2026-03-02&to=2026-03-01', 400],
    ] as const) {
      expect((await world.call('GET', `/v1/audit/annex?${query}`)).status).toBe(status);
    }
  });
  expect(events.filter(({ actor }) => actor.kind !== 'service')).toEqual([]);
  expect(existsSync(file('a.log'))).toBe(false);
});

it('says from when the record reaches, also after its retention was raised', async () => {
  expect(await reach()).toBe(began);
  world.clock.advance(100 * DAY);
  const keptFrom = after(world.clock.now(), -90 * DAY);
  expect(await reach()).toBe(keptFrom);

  await world.service.app.get(AccessUpkeep).run(() => Promise.resolve());
  Object.assign(world['env'], { PASSLEDGER_ACCESS_RETENTION_DAYS: '365' });
  await world.restart();
  expect(await reach()).toBe(`${keptFrom.slice(0, 13)}:00:00.000Z`);
});
