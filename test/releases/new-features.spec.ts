import { createReadStream, readFileSync } from 'node:fs';
import { checkExport, verifySinceExport } from '@passledger/audit';
import { after, DAY, MINUTE } from '@passledger/domain';
import { rebuildProjections, rotateLogKeys } from '@passledger/server';
import { remarksOf } from '../../libs/audit/src/testing/findings';
import { historyIn } from '../audit/alterations';
import { exportOf } from '../audit/honest-history';
import { BASE_DN, dnOf, groupOf, PEOPLE } from '../ldap/testing/campus';
import { Peer } from '../ldap/testing/peer';
import { enrol, signInWith } from '../testing/authenticator';
import { importInto } from '../testing/import-command';
import { setOwnAddress } from '../testing/own-address';
import { inParallel, outcome } from '../testing/replies';
import { nthPassword, type World } from '../testing/world';
import { RELEASES } from './stored';

const { file, known, publicKey, open } = RELEASES.find(({ name }) => name === '1.0.0')!;
const ADAS = nthPassword(2);
const IMPORTED = 'Grüne-Brücke-58';

// The tests of one source are one story, and run in order.
describe.each(['its data folder', 'its backup'] as const)(
  "the first release's accounts, from %s",
  (source) => {
    let world: World;
    let resent: string;
    beforeAll(async () => {
      world = await open(source, { PASSLEDGER_LDAP_PORT: '0', PASSLEDGER_LDAP_BASE_DN: BASE_DN });
    });
    afterAll(() => world.destroy());

    const items = async (path: string, key?: string) =>
      (await world.must('GET', `/v1/${path}`, undefined, { key })).items;
    const found = async (query: string) =>
      (await items(`accounts?${encodeURI(query)}`)).map(({ accountName }) => accountName);
    const verdict = (accountName: string, password: string, key?: string, more = {}) =>
      world.must('POST', '/v1/verifications', { accountName, password, ...more }, { key });

    it('are found by name, address and role, unless erased', async () => {
      for (const [query, names] of Object.entries({
        'search=muller adaeze': ['ada'],
        'search=HOME@example.org': ['ada'],
        'search=adaeze@example.edu': ['ada'],
        'search=王伟': ['wei'],
        'search=ada@example.edu': [],
        'search=gone@example.edu': [],
        'role=helpdesk': ['boss'],
      }))
        expect([query, await found(query)]).toEqual([query, names]);
    });

    it('list and end their sessions, also one that the release opened', async () => {
      const other = source === 'its backup' ? await world.session('ada', ADAS) : known.session;
      const key = await world.session('adaeze@example.edu', ADAS);
      const status = async () =>
        (await world.call('GET', '/v1/portal/session', undefined, { key: other })).status;
      // The release kept no list of an account's sessions, so one joins it when it is next used.
      expect(await inParallel(3, status)).toEqual([200, 200, 200]);
      const others = (await items('portal/sessions', key)).filter(({ current }) => !current);
      expect(others).toHaveLength(1);
      await world.must('DELETE', `/v1/portal/sessions/${others[0].id}`, undefined, { key });
      expect(await status()).toBe(401);
    });

    it('have a link that the release mailed sent again, on request', async () => {
      const [link] = await items('accounts/newcomer/mail');
      expect(link).toMatchObject({ kind: 'claim-link', status: 'sent' });
      const mails = await world.mailsDuring(() =>
        world.must('POST', '/v1/mail/resends', { id: link.id }),
      );
      expect(mails).toMatchObject([{ to: 'newcomer@example.edu' }]);
      resent = (await world.events('newcomer')).at(-1).id;
      const password = await world.collect('newcomer');
      expect(await world.verify('newcomer', password)).toBe('change-required');
    });

    it('start and end on their dates', async () => {
      const [startsAt, endsAt] = [1, 2].map((n) => after(world.clock.now(), n * MINUTE));
      await world.must('PATCH', '/v1/accounts/imported', { startsAt, endsAt });
      for (const expected of [{ reason: 'not-started' }, { result: 'ok' }, { reason: 'ended' }]) {
        expect(await verdict('imported', IMPORTED)).toMatchObject(expected);
        world.clock.advance(MINUTE);
      }
      await world.must('PATCH', '/v1/accounts/imported', { endsAt: null });
      expect(await world.verify('imported', IMPORTED)).toBe('ok');
    });

    it('lock out one source, until the lock is lifted', async () => {
      for (let n = 0; n < 10; n++) await verdict('ada', 'wrong', known.verifierKey);
      expect(await verdict('ada', ADAS, known.verifierKey)).toMatchObject({ result: 'locked' });
      expect(await world.verify('ada', ADAS)).toBe('ok');
      expect((await world.account('ada')).locks).toHaveLength(1);
      await world.must('DELETE', '/v1/accounts/ada/lock');
      expect(await verdict('ada', ADAS, known.verifierKey)).toMatchObject({ result: 'ok' });
    });

    it('bind and are searched over LDAP', async () => {
      const client = await world.must('POST', '/v1/clients', { name: 'web', roles: ['directory'] });
      const peer = await Peer.connect(world.service.ldapUrls.ldap!);
      try {
        expect((await peer.bind(dnOf('ada', 'hr'), ADAS)).code).toBe(0);
        expect((await peer.bind(dnOf('imported'), IMPORTED)).code).toBe(0);
        expect((await peer.bind(dnOf('imported', 'hr'), IMPORTED)).code).toBe(49);
        await peer.bind(`cn=${client.id},ou=clients,${BASE_DN}`, client.key);
        const { entries } = await peer.search(PEOPLE, '(mail=adaeze@example.edu)', {
          attributes: ['cn', 'memberOf', 'entryUUID'],
        });
        expect(entries).toEqual([
          {
            dn: dnOf('ada'),
            cn: ['Adaeze Müller'],
            memberOf: [groupOf('hr')],
            entryUUID: [expect.stringMatching(/^[\da-f-]{36}$/)],
          },
        ]);
      } finally {
        peer.socket.destroy();
      }
    });

    it('are in the access record', async () => {
      await verdict('ada', ADAS, known.verifierKey, { system: 'hr', address: '192.0.2.7' });
      expect(await items('audit/access?account=ada&order=newest&limit=1')).toMatchObject([
        { result: 'ok', caller: 'library', system: 'hr', address: '192.0.2.7' },
      ]);
    });

    it('take a recovery address from their owner, and recover through it', async () => {
      await setOwnAddress(world, await world.session('ada', ADAS), 'own@example.net', ADAS);
      world.clock.advance(DAY);
      const token = await world.recoveryToken('ada');
      expect((await world.mails('own@example.net')).at(-1)!.text).toContain(token);
      expect(outcome(await world.recover(token, nthPassword(3)))).toBe('200');
    });

    it('follow a nightly import', async () => {
      const rows = 'login,email,surname,status\nada,adaeze@example.edu,Okafor,active\n';
      const night = `${rows}wei,wang@example.edu,王,disabled`;
      expect(await importInto(world, night, '--update')).toMatchObject({ status: 0 });
      expect(await found('search=okafor')).toEqual(['ada']);
      expect(await found('search=wang@example.edu&suspended=true')).toEqual(['wei']);
      expect(await found('search=own@example.net')).toEqual(['ada']);
      expect(await world.eventsDuring(() => importInto(world, night, '--update'))).toEqual([]);
    });

    it("enrol an authenticator, which outlasts a rotation of the log's keys", async () => {
      const currentPassword = nthPassword(3);
      const app = await enrol(world, await world.session('ada', currentPassword), {
        currentPassword,
      });
      const signIn = async (code?: string) =>
        outcome(await signInWith(world, 'ada', code, currentPassword));
      expect([await signIn(), await signIn(app.recoveryCodes[0])]).toEqual([
        '401 second-factor-required',
        '201',
      ]);

      await world.stop();
      await rotateLogKeys(world.settings, { clock: world.clock });
      await rebuildProjections(world.settings);
      await world.start();
      expect([await signIn(app.next()), await signIn(app.recoveryCodes[0])]).toEqual([
        '201',
        '401 invalid-credentials',
      ]);
      expect(await verdict('imported', IMPORTED, known.verifierKey)).toMatchObject({
        result: 'ok',
      });
      expect(await found('search=okafor')).toEqual(['ada']);
    });

    it('leave a log that continues the old one under the first key, with no breach', async () => {
      await world.settle();
      world.clock.advance(2 * DAY);
      await world.settle();
      const bytes = [Buffer.from(await exportOf(world))];
      const kept = createReadStream(file('export.jsonl'));
      expect(await verifySinceExport(bytes, kept, publicKey)).toMatchObject({ intact: true });
      const report = await checkExport(bytes, { publicKey });
      expect(remarksOf(report, 'breaches')).toEqual([]);
      expect(report.compliant).toBe(true);
    });

    it('were sent no old mail but the one that was asked for', async () => {
      const { events } = historyIn(readFileSync(file('export.jsonl'), 'utf8'));
      const mails = await world.mails();
      const causes = mails.flatMap((mail) => events.filter(({ id }) => mail.file.includes(id)));
      expect(causes.map(({ id }) => id)).toEqual([resent]);
    });
  },
);
