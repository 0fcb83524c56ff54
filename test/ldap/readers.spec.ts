import * as write from '../../libs/ldap/src/testing/messages';
import { PASSWORD, type World } from '../testing/world';
import { BASE_DN, Campus, dnOf, groupOf, PEOPLE } from './testing/campus';
import { dns } from './testing/peer';

let campus: Campus;
let world: World;
beforeAll(async () => {
  ({ world } = campus = await Campus.start());
  await world.register('mira', {
    posix: { uidNumber: 7001, gidNumber: 700, homeDirectory: '/home/mira' },
  });
  await world.onboard('zed');
  await campus.system('wifi', ['mira', 'zed']);
});
afterAll(() => campus.destroy());

describe('who may read', () => {
  it('anyone: the root and the schema, which describes all that a person has', async () => {
    const reader = await campus.boundAs(await campus.client());
    const stranger = await campus.connect();
    const open = async (dn: string) =>
      (await stranger.search(dn, undefined, { scope: write.BASE, attributes: ['+'] })).entries[0];
    const root = await open('');
    expect(root).toMatchObject({ namingContexts: [BASE_DN], supportedLDAPVersion: ['3'] });
    expect(root.supportedExtension).not.toContain('1.3.6.1.4.1.1466.20037');
    const { attributeTypes, objectClasses } = await open(root.subschemaSubentry[0]);
    const { dn, ...person } = (
      await reader.search(dnOf('mira'), undefined, { attributes: ['*', '+'] })
    ).entries[0];
    for (const name of Object.keys(person)) expect(attributeTypes.join()).toContain(`'${name}'`);
    for (const name of person.objectClass) expect(objectClasses.join()).toContain(`'${name}'`);
    expect(await dns(stranger, dn)).toBe(50);
  });

  it('a client without the role: no one, whether or not they exist', async () => {
    const peer = await campus.boundAs(await campus.client(['verifier', 'helpdesk', 'auditor']));
    for (const base of ['', PEOPLE, dnOf('mira'), dnOf('nobody')])
      expect(await dns(peer, base)).toBe(50);
    expect((await peer.ask(write.compare(dnOf('mira'), 'uid', 'mira'))).code).toBe(50);
  });

  it("a person: only themselves, also as an administrator on a client's connection", async () => {
    await world.must('PUT', '/v1/accounts/zed/roles', { roles: ['admin'] });
    const peer = await campus.boundAs(await campus.client());
    expect((await peer.bind(dnOf('zed'), PASSWORD)).code).toBe(0);
    expect(await dns(peer, BASE_DN)).toEqual([dnOf('zed')]);
    expect(await dns(peer, BASE_DN, '(uid=mira)')).toEqual([]);
    for (const base of [dnOf('mira'), dnOf('nobody'), groupOf('wifi')]) {
      expect([
        await dns(peer, base),
        (await peer.ask(write.compare(base, 'cn', 'wifi'))).code,
      ]).toEqual([32, 32]);
    }
    await peer.bind(dnOf('zed'), 'wrong');
    expect(await dns(peer, BASE_DN)).toBe(50);
  });
});
