import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as write from '../../libs/ldap/src/testing/messages';
import { nthPassword, PASSWORD, World } from '../testing/world';
import { Campus, certify, dnOf, tlsSettings, withPrograms } from './testing/campus';

withPrograms('openssl')('TLS', () => {
  let folder: string;
  let campus: Campus;
  const trusted: string[] = [];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'passledger-'));
    trusted.push(certify(folder, 'first'));
    campus = await Campus.start(tlsSettings(folder));
    await campus.world.onboard('u1');
  });
  afterEach(() => jest.restoreAllMocks());
  afterAll(() => campus.destroy().finally(() => rmSync(folder, { recursive: true })));

  const ldaps = () => campus.connect(undefined, campus.world.service.ldapUrls.ldaps);

  it('is needed for a password from anywhere but loopback', async () => {
    // What `remoteAddress` reads, which itself cannot be mocked.
    jest.spyOn(Socket.prototype as any, '_getpeername').mockReturnValue({ address: '192.0.2.7' });
    const peer = await campus.connect();
    expect((await peer.bind(dnOf('u1'), PASSWORD)).code).toBe(13);
    expect((await peer.ask(write.passwordModify(dnOf('u1'), PASSWORD, nthPassword(1)))).code).toBe(
      13,
    );
    expect((await peer.ask(write.START_TLS)).code).toBe(0);
    await peer.handshake(trusted);
    expect((await peer.bind(dnOf('u1'), PASSWORD)).code).toBe(0);
    expect((await peer.ask(write.START_TLS)).code).toBe(1);

    const direct = await ldaps();
    await direct.handshake(trusted);
    expect((await direct.bind(dnOf('u1'), PASSWORD)).code).toBe(0);
  });

  withPrograms('mkfifo')("while every thread of Node's pool is taken, as by slow hashes", () => {
    let pipe: string;
    let taken: Promise<void>[];
    beforeAll(() => {
      execFileSync('mkfifo', [(pipe = join(folder, 'pipe'))]);
      taken = Array.from({ length: 128 }, () => open(pipe).then((file) => file.close()));
    });
    afterAll(async () => {
      const writer = openSync(pipe, 'r+');
      await Promise.all(taken);
      closeSync(writer);
    });

    it('shakes hands, and the service says what is unfit', async () => {
      const pooled = jest.fn();
      void stat(folder).then(pooled);
      expect(await (await ldaps()).handshake(trusted)).toBe('first');
      expect((await campus.world.call('GET', '/v1/readiness')).status).toBe(200);
      expect(pooled).not.toHaveBeenCalled();
    });
  });

  it('takes no request that was slipped in behind StartTLS', async () => {
    const peer = await campus.connect();
    const bind = write.message(2, write.bind(dnOf('u1'), PASSWORD));
    peer.socket.write(Buffer.concat([write.message(1, write.START_TLS), bind]));
    expect(await peer.closed).toBe(2);
    expect([...peer.entries.keys()]).toEqual([0]);
  });

  it('closes a connection that speaks something else, before or after the handshake', async () => {
    const [plain, late] = [await ldaps(), await campus.connect()];
    await late.ask(write.START_TLS);
    for (const peer of [plain, late]) {
      peer.socket.removeAllListeners('data').resume();
      await expect(peer.ask(write.WHO_AM_I)).rejects.toThrow('Closed');
    }
  });

  it('uses a renewed certificate at once, and the old one while the new is unusable', async () => {
    const served = async () => (await ldaps()).handshake(trusted);
    const before = await ldaps();
    expect(await before.handshake(trusted)).toBe('first');
    writeFileSync(join(folder, 'key.pem'), 'half written');
    expect(await served()).toBe('first');
    expect(campus.world.logs.join()).toContain('the old one stays');
    trusted.push(certify(folder, 'second'));
    expect(await served()).toBe('second');
    expect(await before.whoAmI()).toBe('');
  });

  it('reports when the certificate in use expires, with no need of a handshake', async () => {
    const expiry = Date.parse(new X509Certificate(certify(folder, 'third')).validTo) / 1000;
    expect((await campus.world.call('GET', '/metrics')).body).toContain(
      `\npassledger_ldap_certificate_expiry_timestamp_seconds ${expiry}\n`,
    );
  });
});

it.each([
  [{ PASSLEDGER_LDAPS_PORT: '0' }, 'needs both PASSLEDGER_LDAP_CERT_FILE and'],
  [tlsSettings(join(tmpdir(), 'no-such-folder')), 'PASSLEDGER_LDAP_KEY_FILE cannot be used'],
  [{ PASSLEDGER_LDAP_PORT: 'ldap' }, 'PASSLEDGER_LDAP_PORT must be'],
  [{ PASSLEDGER_LDAP_BASE_DN: 'example.edu' }, 'PASSLEDGER_LDAP_BASE_DN must be'],
])('does not start with %j', async (env, words) => {
  const world = new World(env);
  await expect(world.start()).rejects.toThrow(words);
  rmSync(world.dataDir, { recursive: true });
});
