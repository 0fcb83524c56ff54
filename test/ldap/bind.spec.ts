import { checkExport } from '@passledger/audit';
import { PassledgerClient } from '@passledger/client';
import { Hasher, HashingBusyError } from '@passledger/crypto';
import { DAY, MINUTE } from '@passledger/domain';
import * as write from '../../libs/ldap/src/testing/messages';
import { onLinux } from '../testing/on-linux';
import { nthPassword, PASSWORD, type World } from '../testing/world';
import { BASE_DN, Campus, dnOf } from './testing/campus';
import { outcome, type Peer } from './testing/peer';

let campus: Campus;
let world: World;
beforeAll(async () => ({ world } = campus = await Campus.start()));
afterEach(() => {
  jest.restoreAllMocks();
  world.clock.advance(MINUTE);
});
afterAll(() => campus.destroy());

const bind = async (...request: Parameters<Campus['bind']>) =>
  outcome(await campus.bind(...request));
const reason = 'Seen in a test';
const guess = async (peer: Peer, name: string, times: number) => {
  for (let n = 0; n < times; n++) await peer.bind(dnOf(name), `wrong-${n}`);
};

describe('a bind', () => {
  it('takes the right password, and a failed one drops the identity', async () => {
    await world.onboard('u1');
    const peer = await campus.connect();
    expect(await peer.bind(dnOf('U1'), PASSWORD)).toMatchObject({ code: 0, policy: '3000' });
    expect(await peer.whoAmI()).toBe(`dn:${dnOf('u1')}`);
    expect((await peer.ask(write.bind(dnOf('u1'), PASSWORD))).policy).toBeUndefined();
    const critical = write.control('1.2.3', true);
    expect((await peer.ask(write.bind(dnOf('u1'), PASSWORD), critical)).code).toBe(12);
    expect(await peer.whoAmI()).toBe('');
  });

  it('does not wait for the index of names, which an import can keep busy', async () => {
    await world.onboard('early');
    const { secrets } = world.ledger;
    const find = secrets.find.bind(secrets);
    let release = () => {};
    const held = new Promise<void>((resolve) => (release = resolve));
    const finding = jest.spyOn(secrets, 'find').mockImplementation(async (kind, stream, id) => {
      if (stream === 'account-unindexed') await held;
      return find(kind, stream, id);
    });
    await world.register('unindexed');
    try {
      const peer = await campus.connect();
      expect((await peer.bind(dnOf('early'), PASSWORD)).code).toBe(0);
      expect(finding).toHaveBeenCalledWith('person', 'account-unindexed', expect.any(String));
    } finally {
      release();
    }
  });

  it('gives a stranger one answer for a wrong password, an unknown name and a lock', async () => {
    await world.onboard('locked');
    await guess(await campus.connect(), 'locked', 10);
    const answers = [
      await campus.bind(dnOf('u1'), 'wrong'),
      await campus.bind(dnOf('nobody')),
      await campus.bind(dnOf('locked')),
      await campus.bind(`cn=admin,${BASE_DN}`),
      await campus.bind(''),
    ];
    expect(answers).toEqual(Array(5).fill({ code: 49, message: '', policy: '3000', entries: [] }));
  });

  it('refuses what could pass for a sign-in, and what it does not speak', async () => {
    const peer = await campus.connect();
    const sasl = write.element(0xa3, write.text('PLAIN'));
    const requests = [
      write.bind('', ''),
      write.bind(dnOf('u1'), ''),
      write.bind(dnOf('u1'), PASSWORD, 2),
      write.bind('u1', PASSWORD),
      write.element(0x60, write.number(3), write.text(''), sasl),
      write.extended('1.2.3'),
      write.START_TLS,
    ];
    const answers = await Promise.all(requests.map((request) => peer.ask(request)));
    expect(answers.map(outcome)).toEqual(['0', '53', '2', '34', '7', '2', '2']);
  });

  it('does not take bad UTF-8 for the character that stands in for it', async () => {
    await world.onboard('odd', {}, `${PASSWORD}\ufffd`);
    expect(await bind(dnOf('odd'), Buffer.concat([Buffer.from(PASSWORD), Buffer.of(0xff)]))).toBe(
      '49',
    );
    expect(await bind(dnOf('odd'), `${PASSWORD}\ufffd`)).toBe('0');
  });

  it('clauses 23 and 28: takes an issued password for a wrong one, and does not count it', async () => {
    await world.register('new');
    await world.onboard('reset');
    const issued = { new: await world.issue('new'), reset: await world.reset('reset') };
    const events = await world.eventsDuring(async () => {
      for (const [name, password] of Object.entries(issued)) {
        expect(await campus.bind(dnOf(name), password)).toEqual(await campus.bind(dnOf('nobody')));
      }
    });
    expect(events).toEqual([]);
    expect((await world.signIn('reset', issued.reset)).status).toBe(201);
    world.clock.advance(15 * DAY);
    expect(await bind(dnOf('new'), issued.new)).toBe('49');
  });

  it('tells only the right password of a suspension, an end date or a demanded change', async () => {
    for (const name of ['away', 'gone', 'phished']) await world.onboard(name);
    await world.must('POST', '/v1/accounts/away/suspension', { reason });
    await world.must('PATCH', '/v1/accounts/gone', { endsAt: world.clock.now() });
    await world.must('POST', '/v1/accounts/phished/compromise-reports', { reason });
    const answers = (password: string) =>
      Promise.all(['away', 'gone', 'phished'].map((name) => bind(dnOf(name), password)));
    expect(await answers(PASSWORD)).toEqual(['49 1', '49 1', '49 0']);
    expect(await answers('wrong')).toEqual(['49', '49', '49']);
  });

  it("is a verification for the system in its DN, and warns by that system's date", async () => {
    await campus.system('payroll', [], { maxAgeDays: 30 });
    for (const name of ['clerk', 'visitor']) await world.onboard(name);
    await world.must('PUT', '/v1/systems/payroll/accounts/clerk', {});
    await world.must('POST', '/v1/accounts/clerk/suspension', { reason, systems: ['wifi'] });
    expect(await bind(dnOf('clerk', 'payroll'))).toBe('0');
    expect(await bind(dnOf('visitor', 'payroll'))).toBe('49 1');
    expect(await bind(dnOf('clerk', 'wifi'))).toBe('49 1');

    world.clock.advance(30 * DAY - 100_000);
    expect((await campus.bind(dnOf('clerk', 'payroll'))).policy).toBe('3005a003800164');
    expect((await campus.bind(dnOf('clerk'))).policy).toBe('3000');
    world.clock.advance(100_000);
    expect([await bind(dnOf('clerk', 'payroll')), await bind(dnOf('clerk'))]).toEqual([
      '49 0',
      '0',
    ]);
  });

  it('answers busy when hashing is overloaded', async () => {
    jest.spyOn(world.service.app.get(Hasher), 'verify').mockRejectedValue(new HashingBusyError(1));
    expect(await bind(dnOf('u1'))).toBe('51');
  });
});

describe("a client's connection", () => {
  it('needs its own key, from its own addresses', async () => {
    const [client, other] = [
      await campus.client(),
      await campus.client(['verifier'], ['192.0.2.0/24']),
    ];
    expect(await bind(client.dn, client.key)).toBe('0');
    expect(await bind(other.dn, client.key)).toBe('49');
    expect(await bind(other.dn, other.key)).toBe('49');
  });

  it('is a source of its own, is told of its lock, and is free of the limit on failures', async () => {
    await world.onboard('typist');
    const server = await campus.boundAs(await campus.client());
    await guess(server, 'typist', 10);
    await guess(server, 'nobody', 100);
    expect(outcome(await server.bind(dnOf('typist'), PASSWORD))).toBe('49 1');
    expect(await bind(dnOf('typist'))).toBe('0');
  });

  onLinux('is also one that comes from its ranges, though that gives no role', async () => {
    await world.onboard('roamer');
    await campus.client(['auditor'], ['127.0.0.9']);
    await campus.client(['directory'], ['127.0.1.0/24']);
    const narrow = await campus.client(['directory'], ['127.0.1.8/30']);
    const server = await campus.connect('127.0.1.9');
    await guess(server, 'roamer', 10);
    await guess(server, 'nobody', 100);
    expect(outcome(await server.bind(dnOf('roamer'), PASSWORD))).toBe('49');
    expect((await server.search(BASE_DN)).code).toBe(50);
    expect(await bind(dnOf('roamer'), PASSWORD, '127.0.1.1')).toBe('0');
    const lock = (await world.events('roamer')).find(({ type }) => type === 'LockImposed');
    expect(lock.data.source).toBe(`client:${narrow.id}`);

    const stranger = await campus.connect('127.0.0.9');
    await guess(stranger, 'nobody', 100);
    expect(outcome(await stranger.bind(dnOf('roamer'), PASSWORD))).toBe('51');
    const { dn, key } = await campus.client();
    expect([await bind(dn, 'wrong', '127.0.0.9'), await bind(dn, key, '127.0.0.9')]).toEqual([
      '51',
      '0',
    ]);
    expect(await bind(dnOf('roamer'))).toBe('0');
  });

  it('ends when the key is revoked, whether or not it asks for more', async () => {
    const client = await campus.client();
    const [busy, quiet] = [await campus.boundAs(client), await campus.boundAs(client)];
    await quiet.bind(dnOf('u1'), PASSWORD);
    await world.must('DELETE', `/v1/clients/${client.id}`);
    await expect(busy.search(BASE_DN)).rejects.toThrow('Closed');
    expect([await busy.closed, await quiet.closed]).toEqual([8, 8]);
  });
});

describe('Password Modify', () => {
  const modify = async (...parts: Parameters<typeof write.passwordModify>) =>
    (await campus.connect()).ask(write.passwordModify(...parts), write.POLICY);

  it('holds the new password to every rule, and names each that is broken', async () => {
    await world.onboard('mover', { familyName: 'Okonkwo' });
    const change = (next: string | Buffer) => modify(dnOf('mover'), PASSWORD, next);
    expect(outcome(await change(nthPassword(1)))).toBe('19 7');
    world.clock.advance(DAY);
    const refused = [
      'Zq7-x',
      'Zq7-x'.repeat(60),
      `Okonkwo-${nthPassword(1)}`,
      PASSWORD,
      Buffer.of(0xff),
    ];
    const answers = [];
    for (const next of refused) answers.push(outcome(await change(next)));
    expect(answers).toEqual(['19 6', '19 9', '19 5', '19 8', '19 5']);

    const { violations } = (await world.change('mover', PASSWORD, 'okonkwo')).body;
    expect(violations.length).toBeGreaterThan(2);
    const { message } = await change('okonkwo');
    for (const broken of violations) expect(message).toContain(broken.message);

    expect(outcome(await modify('u:Mover', PASSWORD, nthPassword(1)))).toBe('0');
    expect(await world.verify('mover', nthPassword(1))).toBe('ok');
  });

  it('needs the old password, even from an administrator, and its absence is no guess', async () => {
    const admin = await campus.boundAs(await campus.client(['admin']));
    const events = await world.eventsDuring(async () => {
      const answer = await admin.ask(
        write.passwordModify(dnOf('u1'), '', nthPassword(2)),
        write.POLICY,
      );
      expect([outcome(answer), answer.message]).toEqual([
        '50 4',
        expect.stringContaining(world.url),
      ]);
      expect((await admin.ask(write.extended('1.3.6.1.4.1.4203.1.11.1'))).code).toBe(50);
      expect(outcome(await modify(dnOf('u1'), PASSWORD))).toBe('53');
      expect(outcome(await modify('', PASSWORD, nthPassword(2)))).toBe('8');
    });
    expect(events).toEqual([]);
    const guessed = await world.eventsDuring(async () => {
      expect(await modify(dnOf('u1'), 'wrong', 'x')).toEqual(
        await modify(dnOf('nobody'), 'wrong', 'x'),
      );
    });
    expect(guessed.map(({ type }) => type)).toEqual(['AttemptFailed']);
  });

  it('sends the holder of an issued password to the portal', async () => {
    await world.register('fresh');
    const answer = await modify(dnOf('fresh'), await world.issue('fresh'), nthPassword(3));
    expect(answer).toMatchObject({ code: 53, message: expect.stringContaining(world.url) });
  });

  it('clause 29: replaces an expired password on the connection whose bind failed', async () => {
    await world.onboard('late');
    world.clock.advance(180 * DAY);
    const peer = await campus.boundAs(await campus.client());
    expect(outcome(await peer.bind(dnOf('late'), PASSWORD))).toBe('49 0');
    expect(
      (await peer.ask(write.passwordModify(dnOf('late'), PASSWORD, nthPassword(4)))).code,
    ).toBe(0);
    expect(outcome(await peer.bind(dnOf('late'), nthPassword(4)))).toBe('0');
    world.clock.advance(DAY);
    expect((await peer.ask(write.passwordModify('', nthPassword(4), nthPassword(5)))).code).toBe(0);
  });

  it.each([0x66, 0x68, 0x4a, 0x6c])(
    'is the only write: request %i names the portal',
    async (tag) => {
      const admin = await campus.boundAs(await campus.client(['admin']));
      const answer = await admin.ask(write.element(tag, write.text(dnOf('u1'))));
      expect(answer).toMatchObject({ code: 53, message: expect.stringContaining(world.url) });
    },
  );
});

it('leaves a log that replays with no breach', async () => {
  const admin = new PassledgerClient({ url: world.url, key: world.adminKey });
  await world.settle();
  const { clauses } = await checkExport(admin.exportLog());
  const statements = clauses.flatMap((clause) => clause.statements);
  expect(statements.flatMap(({ breaches }) => breaches.listed.map(({ detail }) => detail))).toEqual(
    [],
  );
});
