import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { DAY } from '@passledger/domain';
import { nthPassword, PASSWORD } from '../testing/world';
import { BASE_DN, Campus, certify, groupOf, peopleOf, tlsSettings } from './testing/campus';

/** The folder that `clients/unpack` has filled. These tests need root, for their namespaces. */
const PACKAGES = process.env.PASSLEDGER_TEST_LDAP_CLIENTS;
if (!PACKAGES)
  process.stderr.write('Skipped real LDAP clients: PASSLEDGER_TEST_LDAP_CLIENTS is not set.\n');

(PACKAGES ? describe : describe.skip)('signing in through', () => {
  let folder: string;
  let campus: Campus;
  let client: { dn: string; key: string };
  let issued: string;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'passledger-'));
    certify(folder, 'ldap');
    const { world } = (campus = await Campus.start(tlsSettings(folder)));
    let uidNumber = 70_000;
    const details = () => ({
      posix: { uidNumber: ++uidNumber, gidNumber: 700, homeDirectory: '/tmp' },
    });
    await world.onboard('expired', details());
    world.clock.advance(180 * DAY);
    for (const name of ['right', 'phished', 'away']) await world.onboard(name, details());
    await world.register('issued', details());
    issued = await world.issue('issued');
    await campus.system('campus', ['right', 'issued', 'expired', 'phished', 'away']);
    await world.must('POST', '/v1/accounts/phished/compromise-reports', { reason: 'Phished' });
    await world.must('POST', '/v1/accounts/away/suspension', { reason: 'On leave' });
    client = await campus.client(['directory'], ['127.0.0.1']);
  });
  afterAll(() => campus.destroy().finally(() => rmSync(folder, { recursive: true })));

  /** For each step `yes` or `no`, and what the program said. */
  async function through(name: string, steps: string[]) {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const { port } = probe.address() as AddressInfo;
    probe.close();
    const namespaces = ['--mount', '--pid', '--fork', '--mount-proc', '--kill-child'];
    const child = spawn('unshare', [...namespaces, join(__dirname, 'clients/enter'), name], {
      timeout: 55_000,
      killSignal: 'SIGKILL',
      env: {
        PATH: '/usr/sbin:/usr/bin',
        PACKAGES,
        PORT: String(port),
        URL: campus.url,
        TLS_URL: campus.world.service.ldapUrls.ldaps,
        CA_FILE: join(folder, 'cert.pem'),
        BASE: BASE_DN,
        PEOPLE: peopleOf('campus'),
        GROUP: groupOf('campus'),
        CLIENT_DN: client.dn,
        KEY: client.key,
      },
    });
    child.stdin.end(steps.map((step) => `${step}\n`).join(''));
    const [said, errors] = await Promise.all([text(child.stdout), text(child.stderr)]);
    const lines = said.split('\n').filter(Boolean);
    if (lines.length !== steps.length) throw new Error(`${name} stopped early: ${said}${errors}`);
    return lines;
  }

  const saying = (...patterns: RegExp[]) => patterns.map((each) => expect.stringMatching(each));

  it.each([
    ['apache', /welcome/, /401/],
    ['dovecot', /auth succeeded/, /auth failed +extra fields: +user=\w+ *$/],
    ['freeradius', /Received Access-Accept/, /Received Access-Reject/],
    ['jndi', /^yes/, /error code 49/],
    ['ldap3', /70002 2026/, /invalidCredentials/],
  ])('%s takes the right password, and no other kind', async (name, admitted, refused) => {
    const wrong = [
      'right wrong',
      `issued ${issued}`,
      ...['expired', 'phished', 'away'].map((who) => `${who} ${PASSWORD}`),
    ];
    const steps = [`right ${PASSWORD}`, ...wrong].map((step) => `try ${step}`);
    const lines = await through(name, steps);
    expect(lines).toEqual(saying(admitted, ...wrong.map(() => refused)));
    expect(lines.map((line) => line.split(' ')[0])).toEqual(['yes', ...wrong.map(() => 'no')]);
  });

  it('sssd does too, and has an expired one changed', async () => {
    const steps: [string, RegExp][] = [
      ['describe right', /^yes uid=70002\(right\) gid=700/],
      [`try right ${PASSWORD}`, /^yes/],
      ['try right wrong', /^no .*Authentication failure/],
      [`try issued ${issued}`, /^no .*Authentication failure/],
      [`try away ${PASSWORD}`, /^no /],
      ['admit away', /^no .*Permission denied/],
      [`try phished ${PASSWORD}`, /^no .*new one required/],
      [`try expired ${PASSWORD}`, /^no .*new one required/],
      [`change expired ${PASSWORD} Zq7-x`, /^no .*at least 10/],
      [`change expired ${PASSWORD} ${nthPassword(1)}`, /^yes/],
      [`try expired ${nthPassword(1)}`, /^yes/],
    ];
    const lines = await through(
      'sssd',
      steps.map(([step]) => step),
    );
    expect(lines).toEqual(saying(...steps.map(([, answer]) => answer)));
    expect(await campus.world.verify('expired', nthPassword(1), 'campus')).toBe('ok');
  });
});
