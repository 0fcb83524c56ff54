import { DAY } from '@passledger/domain';
import { Client } from 'ldapts';
import * as write from '../../libs/ldap/src/testing/messages';
import { PASSWORD, type World } from '../testing/world';
import { BASE_DN, Campus, dnOf, groupOf, PEOPLE, peopleOf } from './testing/campus';
import { dns, type Peer } from './testing/peer';

const { BASE, ONE } = write;
const posix = {
  uidNumber: 7001,
  gidNumber: 700,
  homeDirectory: '/home/mira',
  loginShell: '/bin/sh',
};

let campus: Campus;
let world: World;
let reader: Peer;
let crowd: string[];

beforeAll(async () => {
  ({ world } = campus = await Campus.start());
  crowd = await campus.crowd(70, (nth) => ({ familyName: nth % 2 ? 'Odd' : 'Even' }));
  const recoveryEmail = 'private@example.org';
  await world.onboard('mira', { givenName: 'Mira', familyName: 'Ökonkwo', posix, recoveryEmail });
  await world.onboard('zed');
  await world.register('wei', { givenName: '伟', familyName: '王' });
  world.clock.advance(DAY);
  await campus.system('wifi', ['mira', 'wei']);
  await campus.system('empty', []);
  reader = await campus.boundAs(await campus.client());
});
afterEach(() => jest.restoreAllMocks());
afterAll(() => campus.destroy());

const uids = async (filter: string | Buffer, base = PEOPLE) => {
  const { code, entries } = await reader.search(base, filter, { scope: ONE });
  expect(code).toBe(0);
  return entries.map(({ uid }) => uid[0]);
};
const read = async (dn: string, ...attributes: string[]) =>
  (await reader.search(dn, undefined, { scope: BASE, attributes })).entries[0];

describe('a person', () => {
  it('has these attributes, and no secret among them', async () => {
    expect(await read(dnOf('mira'), '*', '+', 'userPassword')).toEqual({
      dn: dnOf('mira'),
      objectClass: ['top', 'person', 'organizationalPerson', 'inetOrgPerson', 'posixAccount'],
      uid: ['mira'],
      cn: ['Mira Ökonkwo'],
      displayName: ['Mira Ökonkwo'],
      givenName: ['Mira'],
      sn: ['Ökonkwo'],
      mail: ['mira@example.edu'],
      uidNumber: ['7001'],
      gidNumber: ['700'],
      homeDirectory: ['/home/mira'],
      loginShell: ['/bin/sh'],
      memberOf: [groupOf('wifi')],
      entryUUID: [expect.stringMatching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/)],
      entryDN: [dnOf('mira')],
      createTimestamp: ['20260302090000Z'],
      modifyTimestamp: ['20260303090000Z'],
      pwdChangedTime: ['20260302090000Z'],
      subschemaSubentry: ['cn=Subschema'],
    });
  });

  it('comes with the attributes that were asked for', async () => {
    const names = async (...asked: string[]) => Object.keys(await read(dnOf('zed'), ...asked));
    expect(await names()).toEqual(['dn', 'objectClass', 'cn', 'sn', 'uid', 'mail', 'displayName']);
    expect(await names('1.1')).toEqual(['dn']);
    expect(await names('dn', '', 'UID', 'uid', 'surname', 'cn;binary', 'entryuuid')).toEqual([
      'dn',
      'sn',
      'uid',
      'entryUUID',
    ]);
    const { entries } = await reader.search(dnOf('zed'), undefined, {
      attributes: ['uid'],
      typesOnly: true,
    });
    expect(entries).toEqual([{ dn: dnOf('zed'), uid: [] }]);
  });

  it('is marked as locked to a system from which they are suspended', async () => {
    await world.must('POST', '/v1/accounts/wei/suspension', {
      reason: 'Misuse',
      systems: ['wifi'],
    });
    expect(await uids('(pwdAccountLockedTime=000001010000Z)', peopleOf('wifi'))).toEqual(['wei']);
    expect(await uids('(pwdAccountLockedTime=*)')).toEqual([]);
  });
});

describe('a filter', () => {
  it.each([
    ['(&(objectclass=*)(uid=MIRA))', ['mira']],
    ['(&(objectClass=POSIXACCOUNT)(uidNumber=*)(!(uidNumber=0)))', ['mira']],
    ['(&(objectClass=2.5.6.6)(uidNumber>=999)(uidNumber<=10000))', ['mira']],
    ['(|(uid=z*)(mail=z*)(givenName=z*)(sn=z*))', ['zed']],
    ['(mail=Mira@Example.edu)', ['mira']],
    ['(mail=private@example.org)', []],
    ['(cn=  mira   O\u0308KONKWO )', ['mira']],
    ['(cn=Ökonkwo Mira)', []],
    ['(cn=zed)', ['zed']],
    ['(sn=王)', ['wei']],
    ['(sn~=ökonkwo)', ['mira']],
    ['(cn=m*a*kon*o)', ['mira']],
    ['(uid=mir*ira)', []],
    ['(givenName:caseExactMatch:=Mira)', ['mira']],
    ['(givenName:caseExactMatch:=mira)', []],
    ['(&(uid=zed)(ou:dn:=people))', ['zed']],
    [`(memberOf=CN=Wifi, OU=groups, ${BASE_DN})`, ['mira', 'wei']],
    ['(modifyTimestamp>=20260303000000.0Z)', ['mira', 'wei']],
    ['(|(sambaSID=1)(objectClass=nis*)(uid=zed))', ['zed']],
    ['(!(sambaSID=1))', []],
    ['(|(userPassword=*)(!(userPassword=$argon2*)))', []],
  ])('%s finds %j', async (filter, found) => expect(await uids(filter)).toEqual(found));

  it('may be absolute, and may have a branch of an unknown kind', async () => {
    expect(await uids(write.element(0xa1))).toEqual([]);
    expect(await uids(write.element(0xa0))).toHaveLength(73);
    expect(await uids(write.element(0xa1, write.element(0xaf), write.filter('(uid=zed)')))).toEqual(
      ['zed'],
    );
  });

  it('finds each person once and in order, however its branches overlap', async () => {
    const branches = crowd
      .slice(20)
      .map((name) => `(uid=${name})(uid=${name}x)(mail=${name}@example.edu)`);
    expect(await uids(`(|(sn=odd)(uid=p000*)${branches.join('')})`)).toEqual(
      crowd.filter((_, nth) => nth % 2 === 1 || nth < 10 || nth >= 20),
    );
  });

  it('reads only whom it finds, for the searches that clients make', async () => {
    const { entryUUID } = await read(dnOf('mira'), 'entryUUID');
    await world.settle();
    const load = jest.spyOn(world.ledger, 'load');
    const searches = {
      '(&(objectClass=posixAccount)(uid=mira))': 1,
      '(|(uid=mira@example.edu)(mail=mira@example.edu))': 1,
      [`(&(objectClass=person)(entryUUID=${entryUUID[0].toUpperCase()}))`]: 1,
      '(&(uidNumber=7001)(objectClass=posixAccount))': 1,
      '(&(gidNumber=700)(objectClass=posixGroup)(cn=*))': 0,
      [`(&(member=${dnOf('mira')})(objectClass=posixGroup)(cn=*))`]: 0,
      '(&(memberUid=mira)(objectClass=posixGroup))': 0,
    };
    for (const [filter, count] of Object.entries(searches)) {
      load.mockClear();
      const { code, entries } = await reader.search(BASE_DN, filter);
      const accounts = load.mock.calls.filter(([{ category }]) => category === 'account');
      expect([filter, code, entries.length, accounts.length]).toEqual([filter, 0, count, count]);
    }
  });
});

describe('the tree', () => {
  it('has each person once under the base, and again as each system sees them', async () => {
    const everyone = ['mira', ...crowd, 'wei', 'zed'].map((name) => dnOf(name));
    const [groups, systems] = [`ou=groups,${BASE_DN}`, `ou=systems,${BASE_DN}`];
    const whole = [
      ...[BASE_DN, PEOPLE, ...everyone],
      ...[groups, groupOf('empty'), groupOf('wifi')],
      ...[systems, `ou=empty,${systems}`, `ou=wifi,${systems}`],
    ];
    expect(await dns(reader, BASE_DN)).toEqual(whole);
    expect(await dns(reader, '')).toEqual(whole);
    expect(await dns(reader, BASE_DN, undefined, { scope: ONE })).toEqual([
      PEOPLE,
      groups,
      systems,
    ]);
    expect(await dns(reader, `ou=wifi,${systems}`, '(uid=*)')).toEqual([
      dnOf('mira', 'wifi'),
      dnOf('wei', 'wifi'),
    ]);
    expect(await uids('(uid=zed)', peopleOf('wifi'))).toEqual([]);
    expect(await uids('(uid=zed)', peopleOf('unregistered'))).toEqual(['zed']);
  });

  it('says where there is no entry', async () => {
    for (const base of [dnOf('nobody'), dnOf('zed', 'wifi'), groupOf('none'), 'dc=other']) {
      for (const scope of [0, 1, 2]) expect(await dns(reader, base, undefined, { scope })).toBe(32);
    }
    expect(await dns(reader, 'people')).toBe(34);
  });

  it('has a group for each system, which knows a member by any of their DNs', async () => {
    expect((await read(groupOf('wifi'))).member).toEqual([dnOf('mira'), dnOf('wei')]);
    expect(await dns(reader, BASE_DN, `(member=${dnOf('wei', 'wifi')})`)).toEqual([
      groupOf('wifi'),
    ]);
    expect(await dns(reader, BASE_DN, '(&(objectClass=groupOfNames)(!(member=*)))')).toEqual([
      groupOf('empty'),
    ]);
    const compare = async (...request: Parameters<typeof write.compare>) =>
      (await reader.ask(write.compare(...request))).code;
    expect([
      await compare(groupOf('wifi'), 'member', dnOf('WEI', 'wifi')),
      await compare(groupOf('wifi'), 'member', dnOf('zed')),
      await compare(dnOf('mira'), 'mail', 'MIRA@example.edu'),
      await compare(dnOf('zed'), 'uidNumber', '1'),
      await compare(dnOf('mira'), 'userPassword', PASSWORD),
      await compare(dnOf('nobody'), 'uid', 'nobody'),
    ]).toEqual([6, 5, 6, 16, 17, 32]);
  });

  it.each([1, 7, 81, 100])('is the same in pages of %i', async (size) => {
    const pages = [];
    for (let cookie = ''; pages.length === 0 || cookie;) {
      const page = await reader.ask(write.search(BASE_DN), write.paging(size, cookie));
      pages.push(page.entries.map(({ dn }) => dn));
      cookie = page.cookie!;
    }
    expect(pages.flat()).toEqual(await dns(reader, BASE_DN));
    expect(pages).toHaveLength(Math.ceil(81 / size));
  });

  it('keeps to a size limit, across pages too', async () => {
    const limited = (sizeLimit: number, filter = '(uid=*)') =>
      write.search(PEOPLE, filter, { sizeLimit });
    expect(await reader.ask(limited(1, '(uid=zed)'))).toMatchObject({
      code: 0,
      entries: { length: 1 },
    });
    const { cookie } = await reader.ask(limited(5), write.paging(3));
    const last = await reader.ask(limited(5), write.paging(3, cookie));
    expect(last).toMatchObject({ code: 4, cookie: '', entries: { length: 2 } });
    expect(await reader.ask(limited(0), write.paging(0, cookie))).toMatchObject({
      code: 0,
      entries: [],
    });
    expect((await reader.ask(limited(0), write.paging(3, 'nonsense'))).code).toBe(2);
  });

  it('stops a search that is abandoned, and sends no result for it', async () => {
    const id = ++reader.lastId;
    const search = write.message(id, write.search(PEOPLE));
    reader.socket.write(Buffer.concat([search, write.message(++reader.lastId, write.abandon(id))]));
    expect(await uids('(uid=*)')).toHaveLength(73);
    expect(reader.entries.has(id)).toBe(false);
  });

  it('can be read by a client library', async () => {
    const [{ dn, key }, client] = [await campus.client(), new Client({ url: campus.url })];
    await client.bind(dn, key);
    const { searchEntries } = await client.search(BASE_DN, {
      filter: '(sn=even)',
      paged: { pageSize: 10 },
    });
    await client.unbind();
    expect(searchEntries.map(({ uid }) => uid)).toEqual(crowd.filter((_, nth) => nth % 2 === 0));
  });
});

it('keeps an entryUUID through a change and a restart, and forgets the erased', async () => {
  const before = await read(dnOf('mira'), 'entryUUID');
  await world.must('PATCH', '/v1/accounts/mira', { familyName: 'Lindqvist' });
  await world.must('DELETE', '/v1/accounts/wei');
  await world.restart();
  expect(await reader.closed).toBe(52);
  reader = await campus.boundAs(await campus.client());
  expect(await read(dnOf('mira'), 'entryUUID')).toEqual(before);
  expect(await uids('(|(sn=lindqvist)(sn=王)(uid=wei))')).toEqual(['mira']);
});
