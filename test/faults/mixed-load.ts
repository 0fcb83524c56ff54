import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE } from '@passledger/domain';
import type { Random } from '../../bench/checker/random';
import { Deployment } from '../testing/deployment';
import { ownersSteps } from './owners-steps';
import { nthPassword, type CallOptions } from '../testing/world';

/** What each command leaves in its account's stream, exactly once, by its route and fields. */
const EFFECTS: [RegExp, string][] = [
  [/^POST \/v1\/accounts$/, 'AccountRegistered'],
  [/^POST .*\/initial-password$/, 'InitialPasswordIssued'],
  [/^POST \/v1\/claims$/, 'IssuedPasswordCollected'],
  [/^PUT .*\/security-questions$/, 'SecurityQuestionsSet'],
  [/^POST .*\/password$/, 'PasswordChanged'],
  [/^POST .*\/assisted-reset$/, 'AssistedResetPerformed'],
  [/^PATCH .* email$/, 'ContactChanged'],
  [/^PATCH .* startsAt$/, 'AccountDatesSet'],
  [/^POST .*\/recovery-address$/, 'RecoveryAddressProposed'],
  [/^POST .*\/recovery-address\/confirmation$/, 'ContactChanged'],
  [/^POST .*\/authenticator\/confirmation$/, 'SecondFactorAdded'],
  [/^POST .*\/(sessions|recovery-codes) code$/, 'RecoveryCodeUsed'],
  [/^POST .*\/second-factor-reset$/, 'SecondFactorReset'],
  [/^DELETE .*\/lock$/, 'LockLifted'],
  [/^POST .*\/suspension$/, 'AccessSuspended'],
  [/^DELETE .*\/suspension$/, 'AccessReinstated'],
  [/^DELETE \/v1\/accounts\/[^/]+$/, 'AccountErased'],
];
export const TRACKED_EVENTS = EFFECTS.map(([, type]) => type);

export async function accessRows(service: Deployment, accountName: string): Promise<object[]> {
  const query = `account=${accountName}&action=verification&limit=1000`;
  return (await service.must('GET', `/v1/audit/access?${query}`)).items;
}

/** The answer to a step that happens only once was lost with the service. */
class LostAnswer extends Error {}

/** Lets callers reach the service, or holds them while it is down or being inspected. */
export class Gate {
  isOpen = false;
  calls = 0;
  retries = 0;

  async pass() {
    while (!this.isOpen) await sleep(10);
    this.calls += 1;
  }
}

/** One account's life, led by a caller that retries with idempotency keys and remembers its answers. */
export class Life extends Deployment {
  readonly acknowledged: string[] = [];
  /** The event of a command that was sent, and whose outcome the caller does not know. */
  inDoubt: string | undefined;
  /** Every password that the caller has tried to choose, in order. */
  readonly chosen: string[] = [];
  /** Tokens of sessions whose end was acknowledged. */
  readonly endedSessions: string[] = [];
  /** The access record as the caller last read it. */
  rowsRead: object[] = [];
  isOver = false;
  /** A mail may have to wait while the service is killed, started again and inspected. */
  override mailPatienceMs = 10 * MINUTE;

  constructor(
    readonly accountName: string,
    private readonly target: Deployment,
    private readonly gate: Gate,
  ) {
    super(target.env, target.clock, target.dataDir);
    this.adminKey = target.adminKey;
  }

  override get url() {
    return this.target.url;
  }

  async live(random: Random) {
    try {
      await this.register(this.accountName, { givenName: 'Zoë' });
      await this.chooseAfter(await this.issue(this.accountName));
      for (let steps = random.int(2, 8); steps > 0; steps--) await this.step(random);
      if (random.int(0, 2) === 0) await this.must('DELETE', `/v1/accounts/${this.accountName}`);
    } catch (error) {
      if (!(error instanceof LostAnswer)) throw error;
    }
    this.isOver = true;
  }

  override async call(method: string, path: string, body?: unknown, options: CallOptions = {}) {
    const route = `${method} ${path}`;
    const forms = [route, ...Object.keys(body ?? {}).map((field) => `${route} ${field}`)];
    const effect = EFFECTS.find(([pattern]) => forms.some((form) => pattern.test(form)))?.[1];
    const { reply, wasRepeated } = await this.send(method, path, body, options, effect);
    // A link, a code, a temporary password and a session that chose a password may be spent by then.
    const isOwners = options.key !== undefined;
    if (wasRepeated && isOwners && [401, 410].includes(reply.status)) throw new LostAnswer();
    this.inDoubt = undefined;
    if (effect && reply.status < 300) this.acknowledged.push(effect);
    return reply;
  }

  /** An app's code is good for half a minute at least, and a restart may hold it up for longer. */
  async whileCodeLasts<T>(send: (now: string) => Promise<T>) {
    const madeAt = Date.now();
    return send(new Date(madeAt).toISOString()).catch((error) => {
      throw Date.now() - madeAt >= MINUTE / 2 ? new LostAnswer() : error;
    });
  }

  /** For a request that spends nothing, so that no kill excuses its answer. */
  async statusOf(method: string, path: string, body: unknown, key: string | null) {
    return (await this.send(method, path, body, { key })).reply.status;
  }

  private async send(
    method: string,
    path: string,
    body: unknown,
    options: CallOptions,
    effect?: string,
  ) {
    const headers = { 'idempotency-key': randomUUID() };
    for (let attempt = 0; ; attempt++) {
      await this.gate.pass();
      this.inDoubt = effect;
      const reply = await super.call(method, path, body, { ...options, headers }).catch(() => {});
      if (reply) return { reply, wasRepeated: attempt > 0 };
      this.gate.retries += 1;
    }
  }

  private step(random: Random) {
    const { accountName } = this;
    const path = `/v1/accounts/${accountName}`;
    const currentPassword = this.chosen.at(-1);
    return random.pick([
      () => this.must('POST', `${path}/password`, { currentPassword, newPassword: this.next() }),
      () => this.must('PATCH', path, { email: `${random.digits(9)}@example.edu` }),
      async () => this.chooseAfter(await this.reset(accountName)),
      async () => {
        await this.must('POST', `${path}/suspension`, { reason: 'Under review' });
        await this.must('DELETE', `${path}/suspension`, { reason: 'Cleared' });
      },
      async () => {
        expect(await this.verify(accountName, 'a wrong guess')).toBe('invalid');
        expect(await this.verify(accountName, currentPassword)).toBe('ok');
      },
      async () => {
        await this.must('PATCH', path, { startsAt: '2999-01-01T00:00:00Z' });
        expect(await this.verify(accountName, currentPassword)).toBe('suspended');
        await this.must('PATCH', path, { startsAt: null });
      },
      async () => {
        await this.verify(accountName, currentPassword);
        this.rowsRead = await accessRows(this, accountName);
        expect(this.rowsRead).not.toEqual([]);
      },
      ...ownersSteps(this, currentPassword!, random),
    ])();
  }

  private chooseAfter(issued: string) {
    return this.choose(this.accountName, issued, this.next());
  }

  private next() {
    this.chosen.push(nthPassword(this.chosen.length));
    return this.chosen.at(-1)!;
  }
}
