import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LogSigner } from '@passledger/audit';
import { DAY } from '@passledger/domain';
import { rotateMasterKey } from '@passledger/maintenance';
import { eventually, REAL_SERVER_URL } from '../../libs/storage/src/testing/stores';
import { enrolApp, signedIn } from '../testing/browserless';
import { nthPassword, PASSWORD, World } from '../testing/world';
import { countOf, PROOF } from './instances';

/** The `dist/apps/cli/src/main.js` of an earlier release. */
const RELEASE = process.env.PASSLEDGER_TEST_RELEASE;

/** The same calls, made to the release in a process of its own. */
class Released extends World {
  override async start() {
    const env = {
      PASSLEDGER_DATA_DIR: this.dataDir,
      PASSLEDGER_STORE_URL: this.settings.storeUrl,
      PASSLEDGER_PORT: '0',
    };
    const child = spawn(process.execPath, [RELEASE!, 'serve'], {
      env,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const ended = once(child, 'close');
    let said = '';
    child.stderr.on('data', (chunk) => (said += chunk));
    this.stop = async () => void (child.kill(), await ended);
    const url = await eventually(() => /listening at (\S+)\n/.exec(said)![1], 120_000);
    // Its mail cannot be woken from here.
    this.service = { url, app: { get: () => ({ mail: { wake: () => undefined } }) } } as any;
    this.adminKey = readFileSync(join(this.dataDir, 'admin.key'), 'utf8').trim();
  }

  override linkToken(accountName: string) {
    return eventually(() => super.linkToken(accountName));
  }
}

(REAL_SERVER_URL && RELEASE ? describe : describe.skip)('an installation of the release', () => {
  const old = new Released();
  const world = new World({}, old.clock, old.dataDir);
  const reset = (on: World) =>
    on.call('POST', '/v1/accounts/u2/assisted-reset', PROOF, {
      headers: { 'idempotency-key': 'ticket-1' },
    });
  let session: string;
  let key: string;
  let link: string;

  beforeAll(async () => {
    try {
      await old.start();
      session = await old.onboard('u1', { givenName: 'Zoë', familyName: 'Ng' });
      await old.onboard('u2');
      await reset(old);
      link = await old.linkToken('u2');
      key = await old.keyFor('vpn', 'verifier');
    } finally {
      await old.stop();
    }
    world.clock.set(new Date().toISOString());
    world.adminKey = old.adminKey;
    await world.start();
  }, 240_000);
  afterAll(() => world.destroy());

  it('keeps its passwords, keys, sessions, links and idempotency keys', async () => {
    const credentials = { accountName: 'u1', password: PASSWORD };
    expect(await world.must('POST', '/v1/verifications', credentials, { key })).toEqual({
      result: 'ok',
    });
    await world.must('POST', '/v1/portal/acknowledgement', {}, { key: session });
    expect((await reset(world)).status).toBe(201);
    expect(await countOf(world, 'u2', 'AssistedResetPerformed')).toBe(1);
    const { password } = await world.must('POST', '/v1/claims', { token: link }, { key: null });
    await world.choose('u2', password, nthPassword(1));
  });

  it('has its people found, their access recorded, and a second factor enrolled', async () => {
    expect((await world.must('GET', '/v1/accounts?search=zoe')).items).toMatchObject([
      { accountName: 'u1' },
    ]);
    expect((await world.must('GET', '/v1/audit/access')).items).toContainEqual(
      expect.objectContaining({ accountName: 'u1', action: 'verification' }),
    );
    await enrolApp(world, await signedIn(world, 'u1'));
    expect((await world.signIn('u1')).body.code).toBe('second-factor-required');
  });

  it('loses nothing to sweeps and a rotation of the master key', async () => {
    const before = await world.vaultOf('account-u2');
    for (let times = 0; times < 2; times++) {
      world.clock.advance(DAY);
      await world.background.sweep.wake();
    }
    await world.stop();
    expect(await rotateMasterKey(world.settings)).toMatchObject({ unreadable: 0 });
    await world.start();
    expect(await world.vaultOf('account-u2')).toEqual(before);
    expect(await world.verify('u2', nthPassword(1))).toBe('ok');
    expect(await world.service.app.get(LogSigner).sweep()).toBeUndefined();
  });
});
