import { DAY } from '@passledger/domain';
import { parse } from 'csv-parse/sync';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const PHOTO_ID = { type: 'photo-id', reference: 'Passport' };
const reset = (name: string, body: object, key?: string) =>
  world.must('POST', `/v1/accounts/${name}/assisted-reset`, body, { key });
const resets = (query = '') => world.must('GET', `/v1/audit/resets?${query}`);
const names = (page: any) => page.items.map(({ accountName }: any) => accountName);

describe('clause 16: the reset log', () => {
  beforeAll(async () => {
    for (const name of ['ra', 'rb', 'rc', 'rd', 're']) {
      await world.onboard(name, { supervisor: 'boss' });
    }
    const desk = await world.keyFor('Service desk', 'helpdesk');
    const person = await world.staff('hd7', 'helpdesk');
    await reset('ra', { proof: PHOTO_ID, onBehalfOf: 'Kim Larsen' }, desk);
    await reset('rb', { proof: { type: 'supervisor', supervisor: 'boss' } }, person);
    world.clock.advance(DAY);
    await reset('rc', { proof: { type: 'challenge', answers: QUESTIONS } }, desk);
    await world.change('re', PASSWORD, nthPassword(1));
    world.clock.advance(DAY);
    await world.recover(await world.recoveryToken('rd'), nthPassword(1));
    world.clock.advance(179 * DAY);
    await world.choose('re', nthPassword(1), nthPassword(2));
  });

  it('has every reset and no ordinary change, with its time, kind, proof and conductor', async () => {
    const rows = (await resets()).items.map((each: any) => [
      each.occurredAt,
      each.accountName,
      each.kind,
      each.proof.type,
      each.conductedBy,
      each.onBehalfOf,
    ]);
    expect(rows).toEqual([
      ['2026-03-02T09:00:00.000Z', 'ra', 'assisted', 'photo-id', 'Service desk', 'Kim Larsen'],
      ['2026-03-02T09:00:00.000Z', 'rb', 'assisted', 'supervisor', 'hd7', null],
      ['2026-03-03T09:00:00.000Z', 'rc', 'assisted', 'challenge', 'Service desk', null],
      ['2026-03-04T09:00:00.000Z', 'rd', 'self-service', 'challenge', 'rd', null],
      ['2026-08-30T09:00:00.000Z', 're', 'expired', 'expired-password', 're', null],
    ]);
  });

  it('lets no request name its own conductor', async () => {
    const body = { proof: PHOTO_ID, conductedBy: 'hd7' };
    expect((await world.call('POST', '/v1/accounts/ra/assisted-reset', body)).status).toBe(400);
  });

  it.each([
    ['account=RB', ['rb']],
    ['account=nobody', []],
    ['kind=assisted', ['ra', 'rb', 'rc']],
    ['operator=Service%20desk', ['ra', 'rc']],
    ['from=2026-03-03T09:00:00Z', ['rc', 'rd', 're']],
    ['to=2026-03-03T09:00:00Z', ['ra', 'rb']],
    ['from=2026-03-03&to=2026-03-04', ['rc', 'rd']],
    ['from=2026-03-04T20:00:00%2B11:00&kind=self-service', ['rd']],
  ])('filters by %s', async (query, expected) => {
    expect(names(await resets(query))).toEqual(expected);
  });

  it.each([
    ['oldest', ['ra', 'rb', 'rc', 'rd', 're']],
    ['newest', ['re', 'rd', 'rc', 'rb', 'ra']],
  ])('pages from the %s with no gap or repeat, also within one instant', async (order, all) => {
    let cursor = '';
    for (const name of all) {
      const page = await resets(`order=${order}&limit=1${cursor}`);
      expect([names(page), page.next === null]).toEqual([[name], name === all.at(-1)]);
      cursor = `&cursor=${page.next}`;
    }
  });

  it('downloads as CSV, with the same filters', async () => {
    const { headers, body } = await world.call('GET', '/v1/audit/resets.csv?account=ra');
    expect(headers.get('content-type')).toBe('text/csv; charset=utf-8');
    expect(parse(body, { columns: true, bom: true })).toMatchObject([
      { date: '2026-03-02', time: '09:00:00', accountName: 'ra', conductedBy: 'Service desk' },
    ]);
  });

  it('takes and gives dates in a time zone that the caller names, and otherwise in UTC', async () => {
    await world.register('rz');
    // In Sydney these are half past midnight on 1 November and on 1 December.
    for (const at of ['2026-10-31T13:30:00Z', '2026-11-30T13:30:00Z']) {
      world.clock.set(at);
      await reset('rz', { proof: PHOTO_ID });
    }
    const november = 'account=rz&from=2026-11-01&to=2026-11-30';
    const rows = async (query: string): Promise<any[]> => {
      const { body } = await world.call('GET', `/v1/audit/resets.csv?${query}`);
      return parse(body, { columns: true, bom: true });
    };
    const occurredAt = '2026-10-31T13:30:00.000Z';
    expect(await rows(`${november}&timeZone=Australia/Sydney`)).toMatchObject([
      { date: '2026-11-01', time: '00:30:00', occurredAt, timeZone: 'Australia/Sydney' },
    ]);
    expect((await resets(`${november}&timeZone=Australia/Sydney`)).items).toMatchObject([
      { occurredAt },
    ]);
    const inUtc = await rows(november);
    expect(inUtc).toMatchObject([{ date: '2026-11-30', time: '13:30:00' }]);
    expect(inUtc[0]).not.toHaveProperty('timeZone');
    for (const query of ['timeZone=Mars/Olympus', 'timeZone=%2B10:00', 'to=9999-12-31']) {
      expect((await world.call('GET', `/v1/audit/resets.csv?${query}`)).status).toBe(400);
    }
  });

  it('lets no cell become a formula, and loses no text', async () => {
    const texts = ['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '＝1', 'a;=1', 'a",=1,"b', '张 "三"'];
    await world.register('rf');
    for (const text of texts) {
      await reset(
        'rf',
        { proof: PHOTO_ID, onBehalfOf: text },
        await world.keyFor(text, 'helpdesk'),
      );
    }
    const { body } = await world.call('GET', '/v1/audit/resets.csv?account=rf');
    const rows: any[] = parse(body, { columns: true, bom: true });
    for (const column of ['conductedBy', 'onBehalfOf']) {
      expect(rows.map((row) => row[column].replace("'", ''))).toEqual(texts);
    }
    // Where the list separator is a semicolon, a spreadsheet splits the line there instead.
    const cells = [...rows.flatMap(Object.values), ...body.split(';')];
    expect(cells.filter((cell) => /^[\s"]*[=+\-@＝]/.test(cell))).toEqual([]);
  });
});

describe('the events', () => {
  it('carry their place, time and actor', async () => {
    expect((await world.events('rb')).at(-1)).toMatchObject({
      id: expect.any(String),
      stream: 'account-rb',
      revision: 7,
      position: expect.any(Number),
      type: 'AssistedResetPerformed',
      version: 1,
      occurredAt: '2026-03-02T09:00:00.000Z',
      actor: { kind: 'person', name: 'hd7' },
      correlationId: expect.any(String),
      data: { policyVersion: 1, proof: { type: 'supervisor', supervisor: 'boss' } },
    });
  });

  it.each([
    ['/v1/audit/events', undefined],
    ['/v1/accounts/re/events', 're'],
  ])('page through %s in order', async (path, name) => {
    await world.settle();
    const paged = [];
    for (let cursor = ''; cursor !== '&cursor=null';) {
      const { items, next } = await world.must('GET', `${path}?limit=4${cursor}`);
      paged.push(...items);
      cursor = `&cursor=${next}`;
    }
    expect(paged).toEqual(await world.events(name));
    const positions = paged.map(({ position }) => position);
    expect(positions).toEqual([...new Set(positions)].sort((a, b) => a - b));
  });
});
