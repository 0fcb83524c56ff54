import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DAY } from '@passledger/domain';
import { nthPassword, PASSWORD } from '../testing/world';
import {
  BASE_DN,
  Campus,
  certify,
  dnOf,
  groupOf,
  tlsSettings,
  withPrograms,
} from './testing/campus';

withPrograms('ldapsearch', 'openssl')("OpenLDAP's own clients", () => {
  let folder: string;
  let campus: Campus;
  let asClient: string[];
  const asMira = ['-D', dnOf('mira'), '-w', PASSWORD, '-e', 'ppolicy'];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'passledger-'));
    certify(folder, 'ldap');
    campus = await Campus.start(tlsSettings(folder));
    await campus.world.onboard('mira');
    await campus.crowd(5);
    await campus.system('wifi', ['mira']);
    const { dn, key } = await campus.client();
    asClient = ['-D', dn, '-w', key];
  });
  afterAll(() => campus.destroy().finally(() => rmSync(folder, { recursive: true })));

  /** Its exit status, and then all that it said. */
  const run = (program: string, args: string[], url = campus.url) =>
    new Promise<string>((resolve) => {
      const env = { PATH: process.env.PATH, LDAPTLS_CACERT: join(folder, 'cert.pem') };
      execFile(program, ['-x', '-H', url, ...args], { env }, (error, out, err) =>
        resolve(`${error?.code ?? 0} ${out}${err}`.trim()),
      );
    });

  it('ldapwhoami binds in the clear, after StartTLS and over LDAPS', async () => {
    const { ldaps } = campus.world.service.ldapUrls;
    expect([
      await run('ldapwhoami', asMira),
      await run('ldapwhoami', ['-ZZ', ...asMira]),
      await run('ldapwhoami', asMira, ldaps),
    ]).toEqual(Array(3).fill(`0 dn:${dnOf('mira')}`));
    expect(await run('ldapwhoami', [])).toBe('0 anonymous');
    expect(await run('ldapwhoami', ['-D', dnOf('mira'), '-w', 'wrong'])).toMatch(/^49 /);
  });

  it('ldapsearch reads the root, pages, and stops at a size limit', async () => {
    expect(await run('ldapsearch', ['-b', '', '-s', 'base', 'namingContexts'])).toContain(BASE_DN);
    const everyone = [...asClient, '-LLL', '-b', BASE_DN, '(uid=*)', '1.1'];
    const paged = await run('ldapsearch', ['-E', '!pr=2/noprompt', ...everyone]);
    expect([paged[0], paged.match(/dn: /g)?.length]).toEqual(['0', 6]);
    expect(await run('ldapsearch', ['-z', '2', ...everyone])).toMatch(/^4 /);
    expect(await run('ldapsearch', ['-E', '!sss=uid', ...everyone])).toMatch(/^12 /);
    expect(await run('ldapsearch', ['-E', 'sss=uid', ...everyone])).toMatch(/^0 /);
  });

  it('ldapcompare asks a group, and ldapdelete is sent to the portal', async () => {
    const isMember = (name: string) =>
      run('ldapcompare', [...asClient, groupOf('wifi'), `member:${dnOf(name)}`]);
    expect([await isMember('mira'), await isMember('p0001')]).toEqual(['6 TRUE', '5 FALSE']);
    expect(await run('ldapdelete', [...asClient, dnOf('mira')])).toContain(campus.world.url);
  });

  it('ldappasswd shows why a password is refused, and replaces one that has expired', async () => {
    campus.world.clock.advance(179 * DAY);
    expect(await run('ldapwhoami', asMira)).toContain('Password expires in 86400 seconds');
    const refused = await run('ldappasswd', [...asMira, '-a', PASSWORD, '-s', 'Zq7-x']);
    expect(refused).toMatch(/Constraint violation[^]*too short/);

    campus.world.clock.advance(DAY);
    expect(await run('ldapwhoami', asMira)).toMatch(/^49 .*Password expired/);
    expect(await run('ldappasswd', ['-a', PASSWORD, '-s', nthPassword(1), dnOf('mira')])).toBe('0');
    expect(await campus.world.verify('mira', nthPassword(1))).toBe('ok');
  });
});
