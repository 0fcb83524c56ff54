import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PASSWORD, World } from '../../testing/world';
import { Peer } from './peer';

export const BASE_DN = 'dc=example,dc=edu';
export const PEOPLE = `ou=people,${BASE_DN}`;

export const peopleOf = (system: string) => `ou=people,ou=${system},ou=systems,${BASE_DN}`;
export const dnOf = (name: string, system?: string) =>
  `uid=${name},${system ? peopleOf(system) : PEOPLE}`;
export const groupOf = (system: string) => `cn=${system},ou=groups,${BASE_DN}`;

/** A world with the door open. */
export class Campus {
  private readonly peers: Peer[] = [];

  private constructor(readonly world: World) {}

  static async start(env: Record<string, string> = {}) {
    const door = { PASSLEDGER_LDAP_PORT: '0', PASSLEDGER_LDAP_BASE_DN: BASE_DN };
    return new Campus(await World.start({ ...door, ...env }));
  }

  get url() {
    return this.world.service.ldapUrls.ldap!;
  }

  async connect(localAddress?: string, url = this.url) {
    const peer = await Peer.connect(url, localAddress);
    this.peers.push(peer);
    return peer;
  }

  /** On a connection of its own, as Keycloak does it. */
  async bind(dn: string, password: string | Buffer = PASSWORD, localAddress?: string) {
    const peer = await this.connect(localAddress);
    return peer.bind(dn, password).finally(() => peer.socket.destroy());
  }

  async client(roles = ['directory'], addressRanges?: string[]) {
    const request = { name: 'web-server', roles, addressRanges };
    const { id, key } = await this.world.must('POST', '/v1/clients', request);
    return { id, key, dn: `cn=${id},ou=clients,${BASE_DN}` };
  }

  async boundAs({ dn, key }: { dn: string; key: string }) {
    const peer = await this.connect();
    expect((await peer.bind(dn, key)).code).toBe(0);
    return peer;
  }

  async system(name: string, members: string[], requirements = {}) {
    const owner = { kind: 'client', name: (await this.client(['system-owner'])).id };
    await this.world.must('POST', '/v1/systems', { name, owner, requirements });
    for (const member of members) {
      await this.world.must('PUT', `/v1/systems/${name}/accounts/${member}`, {});
    }
  }

  /** Accounts without a password. */
  async crowd(count: number, details: (nth: number) => object = () => ({})) {
    const names = Array.from({ length: count }, (_, nth) => `p${String(nth).padStart(4, '0')}`);
    await Promise.all(names.map((name, nth) => this.world.register(name, details(nth))));
    return names;
  }

  async destroy() {
    for (const { socket } of this.peers) socket.destroy();
    await this.world.destroy();
    // Whatever a test has sent, it was no fault of the service's.
    expect(this.world.logs.filter((line) => line.includes('LDAP request failed'))).toEqual([]);
  }
}

/** `describe` where the programs are installed. Elsewhere it says what it skips, and CI fails. */
export function withPrograms(...programs: string[]) {
  const missing = programs.filter((program) => spawnSync(program, ['-VV']).error);
  if (missing.length === 0) return describe;
  const reason = `${missing.join(', ')} not installed`;
  if (process.env.PASSLEDGER_TEST_NEEDS_LDAP_UTILS) throw new Error(reason);
  process.stderr.write(`Skipped the LDAP tests that need programs: ${reason}.\n`);
  return describe.skip;
}

/** Writes a self-signed certificate for 127.0.0.1, and gives it in PEM. */
export function certify(folder: string, name: string) {
  const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name}
    -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem`;
  execFileSync('openssl', command.split(/\s+/), { cwd: folder, stdio: 'ignore' });
  return readFileSync(join(folder, 'cert.pem'), 'utf8');
}

export const tlsSettings = (folder: string) => ({
  PASSLEDGER_LDAPS_PORT: '0',
  PASSLEDGER_LDAP_CERT_FILE: join(folder, 'cert.pem'),
  PASSLEDGER_LDAP_KEY_FILE: join(folder, 'key.pem'),
});
