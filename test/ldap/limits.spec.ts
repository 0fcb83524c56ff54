import { Hasher } from '@passledger/crypto';
import { StoreUnavailableError } from '@passledger/storage';
import fc from 'fast-check';
import * as write from '../../libs/ldap/src/testing/messages';
import { onLinux } from '../testing/on-linux';
import { PASSWORD } from '../testing/world';
import { BASE_DN, Campus, dnOf, PEOPLE } from './testing/campus';

let campus: Campus;
afterEach(() => {
  jest.restoreAllMocks();
  return campus.destroy();
});

it('closes the connection that sends what is not LDAP, or too much, and no other', async () => {
  campus = await Campus.start();
  const [bystander, client] = [await campus.connect(), await campus.client()];
  const long = write.search(BASE_DN, `(cn=${'a'.repeat(40_000)})`);
  for (const bytes of [Buffer.from('GET / HTTP/1.1\r\n\r\n'), write.message(1, long)]) {
    const peer = await campus.connect();
    peer.socket.write(bytes);
    expect(await peer.closed).toBe(2);
  }
  expect(await bystander.whoAmI()).toBe('');

  const reader = await campus.boundAs(client);
  expect((await reader.ask(long)).code).toBe(0);
  expect((await reader.search(BASE_DN, `${'(!'.repeat(40)}(uid=a)${')'.repeat(40)}`)).code).toBe(
    11,
  );
  await expect(reader.search(BASE_DN, `(cn=${'a'.repeat(270_000)})`)).rejects.toThrow('notice 2');
});

it('answers or closes on damaged requests, and finds no fault of its own', async () => {
  campus = await Campus.start();
  await campus.world.onboard('u1');
  const client = await campus.client();
  const requests = [
    write.bind(dnOf('u2', 'wifi'), PASSWORD),
    write.passwordModify(dnOf('u2'), 'old', 'new'),
    write.compare(dnOf('u1'), 'memberOf', BASE_DN),
    write.search(PEOPLE, '(|(uid=u*1)(!(uidNumber>=7))(&(cn=a b)(ou:dn:=people)))'),
  ].map((request) => write.message(2, request, write.POLICY, write.paging(2, '0:1:a')));
  const damage = fc.tuple(fc.constantFrom(...requests), fc.nat(), fc.nat(255));
  for (const [request, at, byte] of fc.sample(damage, { seed: 4511, numRuns: 200 })) {
    const peer = await campus.boundAs(client);
    // Not its outer length, or the door would rightly wait for more.
    peer.socket.write(
      Buffer.from(request).fill(
        byte,
        3 + (at % (request.length - 3)),
        4 + (at % (request.length - 3)),
      ),
    );
    peer.lastId = 1000;
    await peer.bind('', '').catch(() => undefined);
    peer.socket.destroy();
  }
  expect((await campus.bind(dnOf('u1'))).code).toBe(0);
});

it('answers every one of many requests that come at once, in the light of the binds between', async () => {
  campus = await Campus.start();
  await campus.world.onboard('u1');
  const [peer, { dn, key }] = [await campus.connect(), await campus.client()];
  const searches = () => Array.from({ length: 100 }, () => peer.search(dnOf('u1')));
  const answers = await Promise.all([
    peer.bind(dn, key),
    ...searches(),
    peer.bind('', ''),
    ...searches(),
  ]);
  expect(answers.map(({ code }) => code)).toEqual([...Array(102).fill(0), ...Array(100).fill(50)]);
});

onLinux('limits the connections of strangers by address, and all of them in number', async () => {
  campus = await Campus.start({
    PASSLEDGER_LDAP_MAX_CONNECTIONS: '6',
    PASSLEDGER_LDAP_MAX_CONNECTIONS_PER_ADDRESS: '2',
  });
  await campus.client(['directory'], ['127.0.0.3']);
  const open = async (address: string) => {
    const peer = await campus.connect(address);
    return Promise.race([
      peer.closed,
      peer.whoAmI().then(
        () => peer,
        () => peer.closed,
      ),
    ]);
  };
  const peers = [];
  for (const last of [2, 2, 2, 3, 3, 3, 4, 5]) peers.push(await open(`127.0.0.${last}`));
  expect(peers.map((peer) => (typeof peer === 'object' ? 0 : peer))).toEqual([
    0, 0, 51, 0, 0, 0, 0, 51,
  ]);
});

it('closes a connection that is idle, or never finishes its message', async () => {
  campus = await Campus.start({ PASSLEDGER_LDAP_IDLE_SECONDS: '1' });
  const [silent, slow] = [await campus.connect(), await campus.connect()];
  slow.socket.write(Buffer.from('30827000', 'hex'));
  const drip = setInterval(() => slow.socket.write('a'), 100);
  expect(await Promise.all([silent.closed, slow.closed])).toEqual([undefined, undefined]);
  clearInterval(drip);
});

it('says that the store is away, and not that the password is wrong', async () => {
  campus = await Campus.start();
  const reader = await campus.boundAs(await campus.client());
  jest
    .spyOn(campus.world.ledger.rawLog, 'readStream')
    .mockRejectedValue(new StoreUnavailableError('away'));
  expect([(await campus.bind(dnOf('u1'))).code, (await reader.search(PEOPLE)).code]).toEqual([
    52, 52,
  ]);
  jest.restoreAllMocks();
  expect((await reader.search(PEOPLE)).code).toBe(0);
});

it('answers a bind that is under way before it stops', async () => {
  campus = await Campus.start();
  await campus.world.onboard('u1');
  const [peer, other] = [await campus.connect(), await campus.connect()];
  await other.whoAmI();
  let stopped;
  jest.spyOn(campus.world.service.app.get(Hasher), 'verify').mockImplementation(async () => {
    stopped = campus.world.stop();
    await other.closed;
    return true;
  });
  expect((await peer.bind(dnOf('u1'), PASSWORD)).code).toBe(0);
  expect(await peer.closed).toBe(52);
  await stopped;
});

it('logs only so many of the refusals that a stranger causes, and counts the rest', async () => {
  campus = await Campus.start();
  const peer = await campus.connect();
  for (let tries = 0; tries < 50; tries++) expect((await peer.search(PEOPLE)).code).toBe(50);
  await campus.world.restart();

  const lines = campus.world.logs.filter((line) => line.includes('LDAP refusal'));
  expect(lines).toHaveLength(21);
  expect(JSON.parse(lines[20])).toMatchObject({ msg: 'LDAP refusals not logged', count: 30 });
});
