import { readFileSync } from 'node:fs';
import { checkExport, parsePublicKey, verifySinceExport } from '@passledger/audit';
import { DAY } from '@passledger/domain';
import { remarksOf } from '../../libs/audit/src/testing/findings';
import { eventually } from '../../libs/storage/src/testing/stores';
import { exportOf } from '../audit/honest-history';
import { BASE_DN, dnOf, PEOPLE } from '../ldap/testing/campus';
import { Peer } from '../ldap/testing/peer';
import { codeAt, signInWith, STEP } from '../testing/authenticator';
import { Visitor } from '../testing/browserless';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, type World } from '../testing/world';
import { presentPasskey } from './passkey';
import { RELEASES, SOURCES } from './stored';

const { file, known, publicKey, open } = RELEASES.find(({ name }) => name === '1.1.0')!;
const MEIS = nthPassword(1);
const IMPORTED = 'Grüne-Brücke-58';

// Here the data is used. releases.spec.ts reads it back, access record and mail included.
// The tests of one source are one story, and run in order.
describe.each(SOURCES)('what 1.1.0 was the first to store, from %s', (source) => {
  const hasSessions = source !== 'its backup';
  let world: World;
  beforeAll(async () => {
    world = await open(source, {
      PASSLEDGER_PUBLIC_URL: known.passkey.origin,
      PASSLEDGER_LDAP_PORT: '0',
      PASSLEDGER_LDAP_BASE_DN: BASE_DN,
    });
  });
  afterAll(() => world.destroy());

  const verdict = (accountName: string, password: string, more = {}) =>
    world.must('POST', '/v1/verifications', { accountName, password, ...more });
  const browserWith = (cookies: Record<string, string>) => {
    const visitor = new Visitor(world);
    for (const [name, value] of Object.entries(cookies)) visitor.cookies.set(name, value);
    return visitor;
  };

  it("has a backup's note, which reaches the log", async () => {
    await eventually(async () => {
      const { items } = await world.must('GET', '/v1/audit/events?type=BackupTaken');
      expect(items.at(-1).data).toMatchObject({ takenAt: known.now, events: known.events });
    });
  });

  it("has a lock on strangers, which spares the owner's browser and the systems", async () => {
    expect(outcome(await world.signIn('mei', MEIS))).toBe('401 invalid-credentials');
    const credentials = { accountName: 'mei', password: MEIS };
    const browser = browserWith(known.cookies.knownBrowser);
    expect((await browser.submit('/sign-in', credentials)).status).toBe(303);
    expect(await world.verify('mei', MEIS)).toBe('ok');
    await world.must('DELETE', '/v1/accounts/mei/lock');
    expect(outcome(await world.signIn('mei', MEIS))).toBe('201');
  });

  it('has a set-up link, and sessions at each stage, unless it is a backup', async () => {
    const { session: key, secret } = known.enrolment;
    const code = codeAt(secret, known.now);
    const { signedIn, awaitingFactor } = known.cookies;
    const replies = [
      await new Visitor(world).get(known.setUpLink),
      await browserWith(signedIn).get('/second-factor'),
      await browserWith(awaitingFactor).get('/sign-in/second-factor'),
      // Its role counts only because a second factor opened it.
      await world.call('GET', '/v1/accounts/ada', undefined, { key: known.staffSession }),
    ];
    expect(replies.map(({ status }) => status)).toEqual(
      hasSessions ? [200, 200, 200, 200] : [410, 303, 303, 401],
    );

    const confirm = () =>
      world.call('POST', '/v1/portal/authenticator/confirmation', { code }, { key });
    expect((await confirm()).status).toBe(hasSessions ? 200 : 401);
  });

  it("has a proposed address, its link, and its owner's idempotency record", async () => {
    const key = hasSessions ? known.enrolment.session : await world.session('mei', MEIS);
    const path = '/v1/portal/recovery-address';
    const proposal = { address: 'mei.home@example.edu', currentPassword: MEIS };
    const headers = { 'idempotency-key': 'propose-address' };
    const repeat = () => world.must('POST', path, proposal, { key, headers });
    expect(await world.eventsDuring(repeat)).toEqual([]);

    await world.must('POST', `${path}/confirmation`, { token: known.addressToken }, { key });
    expect(await world.must('GET', '/v1/accounts/mei/details')).toMatchObject({
      recoveryEmail: proposal.address,
    });
  });

  it('has an authenticator and recovery codes, and knows which codes are spent', async () => {
    const signIn = async (code?: string) => outcome(await signInWith(world, 'wei', code));
    const shown = () => codeAt(known.authenticatorSecret, world.clock.now());
    expect(await signIn()).toBe('401 second-factor-required');
    expect(await signIn(shown())).toBe('401 invalid-credentials');
    expect(await signIn(known.recoveryCodes.spent)).toBe('401 invalid-credentials');
    expect(await signIn(known.recoveryCodes.unspent)).toBe('201');

    world.clock.advance(STEP);
    expect(await world.verify('wei', PASSWORD, 'payroll')).toBe('second-factor-required');
    expect(await verdict('wei', PASSWORD, { system: 'payroll', code: shown() })).toMatchObject({
      result: 'ok',
    });
  });

  it('has a passkey, and its counter', async () => {
    const { passkey } = known;
    const browser = new Visitor(world);
    await browser.submit('/sign-in', { accountName: 'wei', password: PASSWORD });
    expect((await presentPasskey(browser, passkey, passkey.counter)).status).toBe(401);
    expect((await presentPasskey(browser, passkey, passkey.counter + 1)).location).toBe('/');
    expect((await browser.get('/second-factor')).text).toContain('Desk key');
  });

  it('has imported hashes of the forms that it added', async () => {
    expect(known.importedHashes).toHaveLength(17);
    for (const name of known.importedHashes)
      expect([name, await world.verify(name, IMPORTED)]).toEqual([name, 'ok']);
  });

  it("has a directory's attributes and key", async () => {
    const peer = await Peer.connect(world.service.ldapUrls.ldap!);
    try {
      await peer.bind(`cn=${known.directory.id},ou=clients,${BASE_DN}`, known.directory.key);
      const expected = {
        entryUUID: ['3f1c9a52-7b04-4e6d-9c18-5a2e8d7b6f40'],
        uidNumber: ['20001'],
        gidNumber: ['500'],
        homeDirectory: ['/home/imported'],
        loginShell: ['/bin/bash'],
      };
      const { entries } = await peer.search(PEOPLE, '(uidNumber=20001)', {
        attributes: Object.keys(expected),
      });
      expect(entries).toEqual([{ dn: dnOf('imported'), ...expected }]);
    } finally {
      peer.socket.destroy();
    }
  });

  it("has an import's suspension, which an import may lift", async () => {
    expect(await world.verify('leaver', IMPORTED)).toBe('suspended');
    const accounts = [{ accountName: 'leaver', email: 'leaver@example.edu', suspended: false }];
    await world.must('POST', '/v1/imports', { accounts, update: true, covers: ['suspended'] });
    expect(await world.verify('leaver', IMPORTED)).toBe('ok');
  });

  it('has an access record, which new rows continue', async () => {
    await verdict('ada', nthPassword(2), { system: 'hr', address: '192.0.2.8' });
    const { items } = await world.must('GET', '/v1/audit/access?account=ada&system=hr');
    expect(items).toMatchObject([{ address: '192.0.2.7' }, { address: '192.0.2.8' }]);
  });

  it('has dates on which an account starts and ends', async () => {
    for (const expected of [{ reason: 'not-started' }, { result: 'ok' }, { reason: 'ended' }]) {
      expect(await verdict('visitor', IMPORTED)).toMatchObject(expected);
      await world.settle();
      world.clock.advance(DAY);
    }
  });

  it('has rotated keys, under either of which the log goes on with no breach', async () => {
    await world.settle();
    const bytes = [Buffer.from(await exportOf(world))];
    const kept = [readFileSync(file('export.jsonl'))];
    for (const key of [publicKey, parsePublicKey(known.rotatedPublicKey)])
      expect(await verifySinceExport(bytes, kept, key)).toMatchObject({ intact: true });
    const report = await checkExport(bytes, { publicKey });
    expect(remarksOf(report, 'breaches')).toEqual([]);
    expect(report.compliant).toBe(true);
  });
});
