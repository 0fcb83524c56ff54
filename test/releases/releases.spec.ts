import { cpSync, createReadStream, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { checkExport, parsePublicKey, verifyExport, verifySinceExport } from '@passledger/audit';
import { restoreBackup } from '@passledger/server';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, REAL_HASHING, World } from '../testing/world';

// Each folder holds what one release stored: invented accounts, under keys that guard nothing else.
// Never change or remake one. A release that changes a format adds its own.
const FIXTURES = join(__dirname, 'fixtures');

describe.each(readdirSync(FIXTURES))('what release %s stored', (release) => {
  const file = (name: string) => join(FIXTURES, release, name);
  const known = JSON.parse(readFileSync(file('known.json'), 'utf8'));
  const publicKey = parsePublicKey(readFileSync(file('public-key.pem'), 'utf8'));

  it('is an export that verifies and complies', async () => {
    const bytes = () => createReadStream(file('export.jsonl'));
    expect(await verifyExport(bytes(), { publicKey })).toMatchObject({ intact: true });
    expect(await checkExport(bytes(), { publicKey })).toMatchObject({ compliant: true });
  });

  const remove = (world: World, name: string) => rmSync(join(world.dataDir, name));
  describe.each([
    ['its data folder', async () => {}],
    ['its data folder, rebuilt', async (world: World) => remove(world, 'projections.db')],
    [
      'its backup',
      async (world: World) => {
        for (const name of ['ledger.db', 'projections.db']) remove(world, name);
        await restoreBackup(world.settings, file('backup.db'));
      },
    ],
  ])('opened from %s', (source, prepare) => {
    let world: World;
    beforeAll(async () => {
      world = new World({ ...REAL_HASHING, PASSLEDGER_STORE_URL: '' });
      cpSync(file('data'), world.dataDir, { recursive: true });
      world.clock.set(known.now);
      world.adminKey = readFileSync(file('data/admin.key'), 'utf8').trim();
      await prepare(world);
      await world.start();
    });
    afterAll(() => world.destroy());

    it('gives the answers that it gave, and sends no mail again', async () => {
      for (const [path, answer] of Object.entries<object>(known.answers)) {
        expect(await world.must('GET', path)).toMatchObject(answer);
      }
      await world.settle();
      expect(await world.mails()).toEqual([]);
    });

    it('continues the same log', async () => {
      const headers = { authorization: `Bearer ${world.adminKey}` };
      const { body } = await fetch(`${world.url}/v1/audit/export`, { headers });
      const kept = createReadStream(file('export.jsonl'));
      expect(await verifySinceExport(body!, kept, publicKey)).toMatchObject({ intact: true });
      expect((await world.events()).length).toBeGreaterThanOrEqual(known.events);
    });

    it('keeps its keys, sessions and idempotency records', async () => {
      const status = async (path, key) =>
        (await world.call('GET', path, undefined, { key })).status;
      expect(await status('/v1/policy', known.verifierKey)).toBe(200);
      expect(await status('/v1/policy', known.revokedKey)).toBe(401);
      expect(await status('/v1/portal/session', known.session)).toBe(
        source === 'its backup' ? 401 : 200,
      );

      const headers = { 'idempotency-key': 'issue-newcomer' };
      const repeat = () =>
        world.must('POST', '/v1/accounts/newcomer/initial-password', {}, { headers });
      expect(await world.eventsDuring(repeat)).toEqual([]);
    });

    it('keeps its passwords, histories, links and answers', async () => {
      expect(await world.verify('ada', nthPassword(2), 'hr')).toBe('ok');
      expect(await world.verify('imported', 'Grüne-Brücke-58')).toBe('ok');
      const group = { password: known.groupPassword };
      expect(await world.must('POST', '/v1/groups/telescope/verifications', group)).toEqual({
        result: 'ok',
      });

      const { password } = await world.must('POST', '/v1/claims', { token: known.claimToken });
      expect(await world.verify('newcomer', password)).toBe('change-required');
      expect((await world.recover(known.recoveryToken, PASSWORD)).body.violations).toMatchObject([
        { code: 'reused' },
      ]);
      expect(outcome(await world.recover(known.recoveryToken, nthPassword(3)))).toBe('200');
    });
  });
});
