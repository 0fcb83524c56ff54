import { createReadStream } from 'node:fs';
import { checkExport, verifyExport, verifySinceExport } from '@passledger/audit';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, type World } from '../testing/world';
import { RELEASES, SOURCES } from './stored';

describe.each(RELEASES)('what release $name stored', ({ file, known, publicKey, open }) => {
  it('is an export that verifies and complies', async () => {
    const bytes = () => createReadStream(file('export.jsonl'));
    expect(await verifyExport(bytes(), { publicKey })).toMatchObject({ intact: true });
    expect(await checkExport(bytes(), { publicKey })).toMatchObject({ compliant: true });
  });

  describe.each(SOURCES)('opened from %s', (source) => {
    let world: World;
    beforeAll(async () => (world = await open(source)));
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
