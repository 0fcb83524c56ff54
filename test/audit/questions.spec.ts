import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, DAY, HOUR } from '@passledger/domain';
import { parse } from 'csv-parse/sync';
import { addCommands } from '../../apps/cli/src/program';
import { runCommand } from '../testing/run-command';
import { nthPassword, PASSWORD, World } from '../testing/world';

const NOTE = '=HYPERLINK("x"), 学生证 sighted';

let world: World;
/** The moments after each step of the story. */
const times: Record<string, string> = {};
const file = (name: string) => join(world.dataDir, name);
const audit = (...args: string[]) => runCommand(world, addCommands, ['audit', ...args]);
const fromFile = (...args: string[]) => audit(...args, '--file', file('log.jsonl'));
const itemsOf = async (...args: string[]) =>
  JSON.parse((await fromFile(...args, '--json')).stdout).items;

async function mark(name: string, wait = DAY) {
  await world.settle();
  times[name] = world.clock.now();
  world.clock.advance(wait);
}

beforeAll(async () => {
  world = await World.start();
  await mark('empty');
  for (const name of ['cy', 'ada', 'bob']) await world.onboard(name);
  await mark('onboarded');

  await world.must('PUT', '/v1/accounts/ada/roles', { roles: ['admin'] });
  const spare = await world.must('POST', '/v1/clients', { name: 'spare', roles: ['admin'] });
  const desk = { key: await world.keyFor('desk', 'helpdesk') };
  await mark('granted');

  const reset = { proof: { type: 'photo-id', reference: NOTE }, onBehalfOf: 'Kim Larsen' };
  await world.must('POST', '/v1/accounts/bob/assisted-reset', reset, desk);
  await world.choose('bob', await world.collect('bob'), nthPassword(1));
  await mark('reset', HOUR);
  await world.reset('cy');
  await world.must('PUT', '/v1/accounts/ada/roles', { roles: ['admin', 'auditor'] });
  await world.must('POST', '/v1/accounts/ada/suspension', { reason: 'Inquiry' });
  await world.must('DELETE', `/v1/clients/${spare.id}`);
  await mark('suspended');

  await world.must('DELETE', '/v1/accounts/ada/suspension');
  await world.must('PUT', '/v1/accounts/ada/roles', { roles: [] });
  await world.must('DELETE', '/v1/accounts/cy');
  await world.amend({ maxAgeDays: 90 }, { reachesExisting: true });
  await mark('erased', 120 * DAY);
  await mark('expired');
  await world.choose('ada', PASSWORD, nthPassword(2));
  await mark('end');

  writeFileSync(file('key.pem'), (await audit('public-key')).stdout);
  await audit('export', '--out', file('log.jsonl'), '--annex', file('annex.jsonl'));
});
afterAll(() => world.destroy());

it.each([['resets'], ['accounts'], ['administrators']])(
  'gives the same %s from a file and from the service, and says where they came from',
  async (name) => {
    const args = name === 'resets' ? [name] : [name, '--as-of', times.granted];
    const key = ['--public-key', file('key.pem')];
    const [online, proven, unproven] = [
      await audit(...args, '--json'),
      await fromFile(...args, ...key, '--json'),
      await fromFile(...args, '--json'),
    ].map(({ stdout }) => JSON.parse(stdout));

    expect(online.items).toHaveLength(3);
    expect(online).toMatchObject({ origin: 'service' });
    expect(proven).toMatchObject({ items: online.items, origin: 'proven' });
    expect(unproven).toMatchObject({ items: online.items, origin: 'unproven' });
    expect((await fromFile(...args, ...key)).stdout).toContain('of this export is proven.');
    expect((await fromFile(...args)).stdout).toContain('of this export is unproven.');
    const csv = await fromFile(...args, '--csv');
    expect(parse(csv.stdout, { bom: true, columns: true })).toHaveLength(3);
    expect(csv.stderr).toContain('of this export is unproven.');
  },
);

describe('resets', () => {
  it("are the rows of the service's reset log, once the annex supplies the free text", async () => {
    const { items } = await world.must('GET', '/v1/audit/resets');
    expect(await itemsOf('resets', '--annex', file('annex.jsonl'))).toMatchObject(items);
  });

  it('are filtered by account, operator and period', async () => {
    const names = async (...flags: string[]) =>
      (await itemsOf('resets', ...flags)).map(({ accountName }) => accountName);
    expect(await names('--account', 'CY')).toEqual(['cy']);
    expect(await names('--operator', 'desk')).toEqual(['bob']);
    expect(await names('--from', times.suspended)).toEqual(['cy', 'ada']);
    expect(await names('--to', times.suspended)).toEqual(['bob']);
    const day = times.end.slice(0, 10);
    expect(await names('--from', day, '--to', day)).toEqual(['ada']);
  });

  it("show the proof's text from the annex, or say why not", async () => {
    expect((await fromFile('resets')).stdout).toMatch(/bob .* desk +\(needs the annex\)/);
    const annex = ['--annex', file('annex.jsonl')];
    expect(await itemsOf('resets', ...annex)).toMatchObject([
      { proof: { note: NOTE }, onBehalfOf: 'Kim Larsen' },
      { accountName: 'cy', noteAbsent: 'erased' },
      { kind: 'expired' },
    ]);
    const { stdout } = await fromFile('resets', ...annex, '--csv');
    const rows: any[] = parse(stdout, { bom: true, columns: true });
    expect(rows.map(({ note }) => note)).toEqual([`'${NOTE}`, '(erased)', '']);
  });

  it("say when a note is outside the annex's period, and refuse another export's annex", async () => {
    const [log, annex] = [file('later.jsonl'), file('later-annex.jsonl')];
    await audit('export', '--out', log, '--annex', annex, '--from', times.expired);
    const { stdout } = await audit('resets', '--file', log, '--annex', annex, '--account', 'bob');
    expect(stdout).toContain('(not in this annex)');
    await expect(fromFile('resets', '--annex', annex)).rejects.toThrow('another export');
  });
});

it('shows every account as the service does at each past moment', async () => {
  expect(await itemsOf('accounts', '--as-of', times.empty)).toEqual([]);
  const seen = new Set<string>();
  for (const time of Object.values(times).slice(1)) {
    const items = await itemsOf('accounts', '--as-of', time);
    const views = await Promise.all(['ada', 'bob', 'cy'].map((name) => world.account(name, time)));
    expect(views).toMatchObject(items);
    for (const { standing, password } of items) seen.add(standing).add(password.state);
  }
  expect([...seen]).toEqual(expect.arrayContaining(['suspended', 'ended', 'temporary', 'expired']));
});

it('names the people and keys that held admin, from the grant until the removal', async () => {
  const at = (time: string) => itemsOf('administrators', '--as-of', time);
  const first = { kind: 'client', name: 'admin' };
  const ada = { kind: 'person', name: 'ada', since: times.granted, grantedBy: 'admin' };
  expect(await at(after(times.granted, -1))).toMatchObject([first]);
  expect(await at(times.granted)).toMatchObject([ada, first, { name: 'spare' }]);
  expect(await at(times.suspended)).toMatchObject([{ ...ada, standing: 'suspended' }, first]);
  expect(await at(times.erased)).toMatchObject([first]);
});

it('reads a date in a time zone, and warns of a time after the end of the log', async () => {
  const zone = ['--time-zone', 'Australia/Sydney', '--json'];
  const { stdout, stderr } = await fromFile('accounts', '--as-of', '2099-03-01', ...zone);
  expect(JSON.parse(stdout).asOf).toBe('2099-02-28T13:00:00.000Z');
  expect(stderr).toContain('knows of nothing that happened later');
  expect((await fromFile('accounts', '--as-of', times.end)).stderr).toBe('');
});

it.each([
  [['accounts', '--as-of', '2026-02-30'], 'RFC 3339'],
  [['accounts', '--as-of', '2026-03-01T09:30:00'], 'RFC 3339'],
  [['administrators'], '--as-of'],
  [['resets', '--to', '9999-12-31'], 'too far'],
  [['resets', '--from', '2026-04-01', '--to', '2026-03-01'], '--to must be later than --from'],
  [['resets', '--time-zone', 'Mars'], 'Give a zone'],
  [['resets', '--account', 'no name'], 'An account name is'],
  [['resets', '--annex', 'annex.jsonl'], 'give --file too'],
  [['resets', '--public-key', 'key.pem'], 'give --file too'],
])('refuses %j', async (args, says) => {
  await expect(audit(...args)).rejects.toThrow(says);
});

it('answers nothing from an altered export, even where the change would break the replay', async () => {
  const text = readFileSync(file('log.jsonl'), 'utf8');
  writeFileSync(file('edited.jsonl'), text.replaceAll('"roles":["admin"]', '"roles":null'));
  await expect(
    audit('administrators', '--as-of', times.end, '--file', file('edited.jsonl')),
  ).rejects.toThrow('The export does not verify. Line');
});
