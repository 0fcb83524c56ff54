import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sha256 } from '@passledger/crypto';
import { Hasher } from '@passledger/crypto';
import { Ledger } from '@passledger/ledger';
import { readSettings, startService, type Service } from '@passledger/server';
import { simpleParser } from 'mailparser';
import { pino } from 'pino';
import { Background } from '../../apps/server/src/background/background';
import { REAL_SERVER_URL, withPrefix } from '../../libs/storage/src/testing/store-urls';
import { TestClock } from './test-clock';

export const PASSWORD = 'Kettle-drum-river-41';
export const QUESTIONS = [
  { question: 'First school?', answer: 'Wombat Creek Primary' },
  { question: 'First pet?', answer: 'Biscuit the Third' },
  { question: 'Favourite dish?', answer: 'Laksa with tofu' },
];

/** Good passwords that differ from each other. */
export const nthPassword = (n: number) => `Velvet-anchor-mosaic-${n}7`;

/** For a spec about hashing. A world that is given no Argon2 setting hashes at a token cost. */
export const REAL_HASHING = { PASSLEDGER_ARGON2_PASSES: '2' };

/** Far below what `readSettings` accepts. */
export const TOKEN_COST = { memoryKiB: 64, passes: 1, lanes: 1 };

export interface Reply {
  status: number;
  headers: Headers;
  body: any;
}

export interface CallOptions {
  /** The administrator's unless given; null for none. */
  key?: string | null;
  headers?: Record<string, string>;
}

/** The real service on loopback, in a folder of its own and on a clock that the test moves. */
export class World {
  readonly logs: string[] = [];
  service!: Service;
  adminKey = '';

  constructor(
    readonly env: Record<string, string> = {},
    readonly clock = new TestClock(),
    readonly dataDir = mkdtempSync(join(tmpdir(), 'passledger-')),
  ) {}

  static async start(env: Record<string, string> = {}) {
    const world = new World(env);
    await world.start();
    world.adminKey = readFileSync(join(world.dataDir, 'admin.key'), 'utf8').trim();
    return world;
  }

  get settings() {
    // One folder, one installation. A test that needs SQLite sets PASSLEDGER_STORE_URL to ''.
    const prefix = `test.${sha256(this.dataDir).slice(0, 16)}`;
    return readSettings({
      PASSLEDGER_DATA_DIR: this.dataDir,
      PASSLEDGER_PORT: '0',
      PASSLEDGER_STORE_URL: REAL_SERVER_URL && withPrefix(REAL_SERVER_URL, prefix),
      ...this.env,
    });
  }

  get url() {
    return this.service.url;
  }

  get background() {
    return this.service.app.get(Background);
  }

  get ledger() {
    return this.service.app.get(Ledger);
  }

  /** The Argon2 library itself, to count or hold up its calls. */
  get argon2() {
    return this.service.app.get(Hasher)['argon2'];
  }

  async start() {
    const logger = pino({ level: 'debug' }, { write: (line) => void this.logs.push(line) });
    const costIsSet = Object.keys(this.env).some((name) => name.startsWith('PASSLEDGER_ARGON2_'));
    const { settings } = this;
    const hashing = costIsSet ? settings.hashing : { ...settings.hashing, ...TOKEN_COST };
    this.service = await startService({ ...settings, hashing }, { clock: this.clock, logger });
    // On its real timer it would append events at a moment that depends on the machine's speed.
    const { announcements } = this.background;
    Object.assign(announcements.consumer, { everyMs: 3_600_000 });
    void announcements.wake();
  }

  stop() {
    return this.service.stop();
  }

  async restart() {
    await this.stop();
    await this.start();
  }

  async destroy() {
    await this.stop();
    rmSync(this.dataDir, { recursive: true, force: true });
  }

  async call(
    method: string,
    path: string,
    body?: unknown,
    options: CallOptions = {},
  ): Promise<Reply> {
    const { key = this.adminKey, headers } = options;
    const response = await fetch(this.url + path, {
      method,
      redirect: 'manual',
      headers: {
        ...(key !== null && { authorization: `Bearer ${key}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: body === undefined || Buffer.isBuffer(body) ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      headers: response.headers,
      body: isJson && text ? JSON.parse(text) : text,
    };
  }

  /** For steps on the way to what a test is about: gives the body, or throws. */
  async must(method: string, path: string, body?: unknown, options?: CallOptions) {
    const reply = await this.call(method, path, body, options);
    if (reply.status >= 300) throw new Error(`${method} ${path}: ${JSON.stringify(reply.body)}`);
    return reply.body;
  }

  async keyFor(name: string, ...roles: string[]): Promise<string> {
    return (await this.must('POST', '/v1/clients', { name, roles })).key;
  }

  /** Runs what the clock has made due, and sends what is waiting. */
  async settle() {
    await this.background.scheduledCommands.wake();
    await this.background.announcements.wake();
    await this.background.mail.wake();
  }

  /** Oldest first, as long as the clock has moved between them. */
  async mails(to?: string) {
    await this.background.mail.wake();
    const folder = join(this.dataDir, 'mail');
    const files = readdirSync(folder).sort();
    const parsed = await Promise.all(
      files.map((file) => simpleParser(readFileSync(join(folder, file)))),
    );
    return parsed
      .map((mail, index) => ({
        file: files[index],
        to: [mail.to].flat()[0]!.value[0].address!,
        subject: mail.subject!,
        text: mail.text!,
      }))
      .filter((mail) => to === undefined || mail.to === to);
  }

  /** The token of the account's newest link. */
  async linkToken(accountName: string, kind: 'claim' | 'recover' = 'claim') {
    await this.background.mail.wake();
    const causes =
      kind === 'claim'
        ? ['InitialPasswordIssued', 'AssistedResetPerformed']
        : ['RecoveryRequested'];
    const cause = (await this.events(accountName)).findLast(({ type }) => causes.includes(type));
    const folder = join(this.dataDir, 'mail');
    const file = readdirSync(folder).find(
      (name) => name.includes(cause?.id) && name.includes('-link'),
    );
    if (!file) throw new Error(`No ${kind} link was mailed for ${accountName}.`);
    const { text } = await simpleParser(readFileSync(join(folder, file)));
    return new RegExp(`/${kind}/(\\S+)`).exec(text!)![1];
  }

  /** One account's stream, or the whole log. */
  async events(accountName?: string): Promise<any[]> {
    const path = accountName ? `/v1/accounts/${accountName}/events` : '/v1/audit/events';
    const events = [];
    for (let query = ''; ;) {
      const { items, next } = await this.must('GET', `${path}?limit=1000${query}`);
      events.push(...items);
      if (!next) return events;
      query = `&cursor=${next}`;
    }
  }

  /** What an action appends, apart from the service's own work in the background. */
  async eventsDuring(action: () => Promise<unknown>) {
    const before = (await this.events()).length;
    await action();
    return (await this.events()).slice(before).filter(({ actor }) => actor.kind !== 'service');
  }

  /** The mail that an action causes, in order of address and subject. */
  async mailsDuring(action: () => Promise<unknown>) {
    const folder = join(this.dataDir, 'mail');
    // Deadlines that have passed already are not the action's doing.
    await this.background.announcements.wake();
    await this.background.mail.wake();
    const before = new Set(readdirSync(folder));
    await action();
    await this.settle();
    const mails = [];
    for (const file of readdirSync(folder).filter((name) => !before.has(name))) {
      const { to, subject, text } = await simpleParser(readFileSync(join(folder, file)));
      mails.push({ to: [to].flat()[0]!.value[0].address!, subject: subject!, text: text! });
    }
    return mails.sort((a, b) => (`${a.to} ${a.subject}` < `${b.to} ${b.subject}` ? -1 : 1));
  }

  /** The kinds of the vault's entries for one stream, sorted. */
  async vaultOf(stream: string) {
    const kinds = new Map<string, string>();
    for await (const { id, owner, value } of this.ledger.vault.list<{ kind: string }>('secrets')) {
      if (owner === stream) kinds.set(id, value.kind);
    }
    return [...kinds.values()].sort();
  }

  account(accountName: string, asOf?: string) {
    return this.must('GET', `/v1/accounts/${accountName}${asOf ? `?asOf=${asOf}` : ''}`);
  }

  /** A signed-in session's token. */
  async session(accountName: string, password = PASSWORD): Promise<string> {
    const credentials = { accountName, password };
    return (await this.must('POST', '/v1/portal/sessions', credentials, { key: null })).token;
  }

  change(accountName: string, currentPassword: string, newPassword: string) {
    const path = `/v1/accounts/${accountName}/password`;
    return this.call('POST', path, { currentPassword, newPassword });
  }

  /** Asks for a recovery link, and resolves to its token. */
  async recoveryToken(accountName: string) {
    await this.must('POST', '/v1/recovery-requests', { accountName }, { key: null });
    return this.linkToken(accountName, 'recover');
  }

  recover(token: string, newPassword: string, answers = QUESTIONS) {
    return this.call('POST', '/v1/recoveries', { token, answers, newPassword }, { key: null });
  }

  /** Onboards a person with staff roles, and resolves to a session's token. */
  async staff(accountName: string, ...roles: string[]) {
    await this.onboard(accountName);
    await this.must('PUT', `/v1/accounts/${accountName}/roles`, { roles });
    return this.session(accountName);
  }

  register(accountName: string, details: object = {}) {
    return this.must('POST', '/v1/accounts', {
      accountName,
      email: `${accountName}@example.edu`,
      ...details,
    });
  }

  async collect(accountName: string): Promise<string> {
    const token = await this.linkToken(accountName);
    return (await this.must('POST', '/v1/claims', { token }, { key: null })).password;
  }

  async issue(accountName: string) {
    await this.must('POST', `/v1/accounts/${accountName}/initial-password`, {});
    return this.collect(accountName);
  }

  async reset(accountName: string) {
    const proof = { type: 'photo-id', reference: 'Student card sighted' };
    await this.must('POST', `/v1/accounts/${accountName}/assisted-reset`, { proof });
    return this.collect(accountName);
  }

  signIn(accountName: string, password = PASSWORD) {
    return this.call('POST', '/v1/portal/sessions', { accountName, password }, { key: null });
  }

  /** Signs in, does whatever steps are pending, and resolves to the session's token. */
  async choose(accountName: string, present: string, newPassword: string): Promise<string> {
    const credentials = { accountName, password: present };
    const { token: key, pending } = await this.must('POST', '/v1/portal/sessions', credentials, {
      key: null,
    });
    if (pending.includes('acknowledge-policies')) {
      await this.must('POST', '/v1/portal/acknowledgement', {}, { key });
    }
    if (pending.includes('set-security-questions')) {
      await this.must('PUT', '/v1/portal/security-questions', { questions: QUESTIONS }, { key });
    }
    const proof = pending.length === 0 && { currentPassword: present };
    await this.must('POST', '/v1/portal/password', { newPassword, ...proof }, { key });
    return key;
  }

  /** From nothing to a chosen password. Resolves to a session's token. */
  async onboard(accountName: string, details: object = {}, password = PASSWORD) {
    await this.register(accountName, details);
    return this.choose(accountName, await this.issue(accountName), password);
  }

  async verify(accountName: string, password = PASSWORD, system?: string): Promise<string> {
    return (await this.must('POST', '/v1/verifications', { accountName, password, system })).result;
  }

  amend(changes: object, more: object = {}) {
    return this.must('POST', '/v1/policy/amendments', { changes, reachesExisting: false, ...more });
  }
}
