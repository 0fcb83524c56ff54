import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSettings } from '@passledger/server';
import { World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const file = (name: string) => join(world.dataDir, name);

describe('settings', () => {
  it('have defaults that need no set-up, and name no real mailbox', () => {
    expect(readSettings({})).toMatchObject({
      dataDir: './data',
      host: '127.0.0.1',
      port: 3000,
      masterKeyFile: join('data', 'master.key'),
      storeUrl: undefined,
      smtpUrl: undefined,
      trustedProxies: [],
      failuresPerMinute: 100,
      securityMailbox: expect.stringMatching(/\.invalid$/),
    });
  });

  it.each([
    ['PORT', '70000'],
    ['PORT', '80a'],
    ['HOST', 'not a host'],
    ['PUBLIC_URL', 'passwords.example.edu'],
    ['PUBLIC_URL', 'https://example.edu/?next=1'],
    ['STORE_URL', 'postgres://user:hunter2@127.0.0.1'],
    ['SMTP_URL', 'imap://user:hunter2@127.0.0.1'],
    ['MAIL_FROM', 'a@example.edu\nBcc: b@example.edu'],
    ['SECURITY_MAILBOX', 'security'],
    ['TIME_ZONE', 'Mars/Olympus'],
    ['TRUSTED_PROXIES', '127.0.0.1, everyone'],
    ['TRUSTED_PROXIES', '0.0.0.0/0'],
    ['TRUSTED_PROXIES', '127.0.0.1, ::/0'],
    ['KEEP_ALIVE_SECONDS', '-5'],
    ['FAILURES_PER_MINUTE', '-1'],
    ['SESSION_IDLE_MINUTES', '1.5'],
    ['ARGON2_MEMORY_KIB', '2048'],
    ['LOG_LEVEL', 'chatty'],
  ])('stop the start for %s=%j, with the name and without the value', (name, value) => {
    const read = () => readSettings({ [`PASSLEDGER_${name}`]: value });
    expect(read).toThrow(`PASSLEDGER_${name} must be`);
    expect(read).not.toThrow(value);
  });

  it.each([
    ['BREACHED_PASSWORDS_FILE', () => file('no-such-file')],
    ['DATA_DIR', () => file('admin.key/below')],
    ['PORT', () => new URL(world.url).port],
  ])('stop the start when %s cannot be used', async (name, value) => {
    const other = new World({ [`PASSLEDGER_${name}`]: value() });
    await expect(other.start()).rejects.toThrow(`PASSLEDGER_${name}`);
    rmSync(other.dataDir, { recursive: true });
  });
});

describe('the data folder', () => {
  it('keeps its keys from other users', () => {
    for (const name of ['admin.key', 'master.key']) {
      expect(statSync(file(name)).mode & 0o777).toBe(0o600);
    }
  });

  it.each([
    ['master.key', undefined, /master key .* is missing/],
    [
      'master.key',
      randomBytes(32).toString('base64'),
      /not the one that this store is sealed under/,
    ],
    ['master.key', 'nonsense', /not a master key/],
    ['format.json', '{"format": 999}', /format 999.*Upgrade/],
  ])('stops the start for a bad %s, and replaces nothing (%#)', async (name, content, message) => {
    await world.stop();
    const original = readFileSync(file(name));
    if (content === undefined) rmSync(file(name));
    else writeFileSync(file(name), content);
    await expect(world.start()).rejects.toThrow(message);
    expect(existsSync(file(name)) ? readFileSync(file(name), 'utf8') : undefined).toBe(content);

    writeFileSync(file(name), original, { mode: 0o600 });
    await world.start();
    expect(await world.must('GET', '/v1/policy')).toMatchObject({ version: 1 });
  });
});

it.each(['/health/live', '/health/ready', '/openapi.json', '/docs'])(
  'serves %s without a key',
  async (path) => {
    expect((await world.call('GET', path, undefined, { key: null })).status).toBe(200);
  },
);
