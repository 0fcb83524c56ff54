import { randomUUID } from 'node:crypto';
import { canonicalJson } from '@passledger/crypto';
import { after, DAY, identityOf, MINUTE } from '@passledger/domain';
import { StoreUnavailableError } from '@passledger/storage';
import { collect } from '../../libs/storage/src/testing/stores';
import { inParallel, outcome, tally } from '../testing/replies';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());
afterEach(() => jest.restoreAllMocks());

/** One request with one Idempotency-Key, to be sent as often as a test likes. */
function keyed(
  method: string,
  path: string,
  body?: object,
  key?: string | null,
  id: string = randomUUID(),
) {
  return () => world.call(method, path, body, { key, headers: { 'idempotency-key': id } });
}

/** A caller's next append is stored, but reported as failed. */
function loseNextAnswer() {
  const { rawLog: log } = world.ledger;
  const append = log.append.bind(log);
  const spy = jest.spyOn(log, 'append').mockImplementation(async (events) => {
    const appended = await append(events);
    if (events[0].actor.kind === 'service') return appended;
    spy.mockRestore();
    throw new StoreUnavailableError('The answer was lost.');
  });
}

const proof = { type: 'photo-id', reference: 'Passport' };
const newPassword = nthPassword(1);

/** Each prepares a command for an onboarded account. */
const COMMANDS: Record<string, (name: string) => Promise<ReturnType<typeof keyed>>> = {
  register: async (name) =>
    keyed('POST', '/v1/accounts', { accountName: `${name}.2`, email: 'a@example.edu' }),
  issue: async (name) => {
    await world.register(`${name}.2`);
    return keyed('POST', `/v1/accounts/${name}.2/initial-password`, {});
  },
  change: async (name) =>
    keyed('POST', `/v1/accounts/${name}/password`, { currentPassword: PASSWORD, newPassword }),
  reset: async (name) => keyed('POST', `/v1/accounts/${name}/assisted-reset`, { proof }),
  report: async (name) =>
    keyed('POST', `/v1/accounts/${name}/compromise-reports`, { reason: 'Phished' }),
  amend: async () => keyed('POST', '/v1/policy/amendments', { reachesExisting: false }),
  recover: async (name) => {
    const token = await world.recoveryToken(name);
    return keyed('POST', '/v1/recoveries', { token, answers: QUESTIONS, newPassword }, null);
  },
};

async function prepare(command: string, purpose: string) {
  await world.onboard(`${command}.${purpose}`);
  world.clock.advance(DAY);
  const send = await COMMANDS[command](`${command}.${purpose}`);
  await world.settle();
  return send;
}

describe.each(Object.keys(COMMANDS))('a repeat of %s', (command) => {
  it('gets the first outcome and causes nothing new, in parallel or later', async () => {
    const send = await prepare(command, 'repeat');
    const events = await world.eventsDuring(async () => {
      const replies = await inParallel(3, send);
      world.clock.advance(MINUTE);
      replies.push(await send());
      const [{ status, body }] = replies;
      expect(status).toBeLessThan(300);
      for (const reply of replies) expect([reply.status, reply.body]).toEqual([status, body]);
    });
    expect(events).toHaveLength(1);
  });

  it('causes nothing new after a failure between the append and the reply', async () => {
    const send = await prepare(command, 'lost');
    loseNextAnswer();
    const events = await world.eventsDuring(async () => {
      expect(outcome(await send())).toBe('503 store-unavailable');
      expect(outcome(await send())).toMatch(/^20\d$/);
    });
    expect(events).toHaveLength(1);
  });
});

describe('an Idempotency-Key', () => {
  const suspend = (name: string, body: object, id: string, key?: string) =>
    keyed('POST', `/v1/accounts/${name}/suspension`, body, key, id)();

  it('is remembered across a restart, and for a day', async () => {
    const send = await prepare('reset', 'restart');
    const first = await send();
    await world.restart();
    world.clock.advance(DAY - 1);
    expect((await send()).body).toEqual(first.body);
    world.clock.advance(1);
    expect((await send()).body).not.toEqual(first.body);
  });

  it('runs the command at last when the append itself had failed', async () => {
    const send = await prepare('reset', 'failed');
    jest.spyOn(world.ledger.rawLog, 'append').mockRejectedValue(new StoreUnavailableError());
    expect(outcome(await send())).toBe('503 store-unavailable');
    jest.restoreAllMocks();
    world.clock.advance(MINUTE);
    expect(await world.eventsDuring(send)).toMatchObject([{ type: 'AssistedResetPerformed' }]);
  });

  it('is refused with another body or route', async () => {
    await inParallel(2, (n) => world.register(`u${n}`));
    await suspend('u0', { reason: 'Inquiry' }, 'k1');
    const events = await world.eventsDuring(async () => {
      for (const [name, reason] of [
        ['u0', 'Other'],
        ['u1', 'Inquiry'],
      ]) {
        expect(outcome(await suspend(name, { reason }, 'k1'))).toBe('422 idempotency-key-reused');
      }
    });
    expect(events).toEqual([]);
  });

  it('takes the same fields in another order for the same body', async () => {
    await world.register('u2');
    await suspend('u2', { reason: 'Inquiry', systems: ['lab'] }, 'k2');
    expect(outcome(await suspend('u2', { systems: ['lab'], reason: 'Inquiry' }, 'k2'))).toBe('201');
  });

  it('belongs to its caller, or without a key to the link', async () => {
    await inParallel(2, (n) => world.onboard(`v${n}`));
    world.clock.advance(DAY);
    const tokens = await inParallel(2, (n) => world.recoveryToken(`v${n}`));
    const other = await world.keyFor('admin', 'security');
    const events = await world.eventsDuring(async () => {
      for (const token of tokens) {
        await keyed(
          'POST',
          '/v1/recoveries',
          { token, answers: QUESTIONS, newPassword },
          null,
          'k3',
        )();
      }
      for (const key of [world.adminKey, other])
        await suspend('v0', { reason: 'Inquiry' }, 'k3', key);
    });
    expect(events).toHaveLength(4);
  });

  it('stores nothing for a link that does not work', async () => {
    const put = jest.spyOn(world.ledger.vault, 'put');
    const send = keyed('POST', '/v1/recoveries', { token: 'guess', newPassword }, null);
    expect(outcome(await send())).toBe('410 link-gone');
    expect(put.mock.calls.filter(([shelf]) => shelf === 'replies')).toEqual([]);
  });

  it('repeats a refusal, but is not spent on a request that was never understood', async () => {
    expect(outcome(await suspend('u3', {}, 'k4'))).toBe('400 invalid-request');
    expect(outcome(await suspend('u3', { reason: 'Inquiry' }, 'k4'))).toBe('404 not-found');
    await world.register('u3');
    expect(outcome(await suspend('u3', { reason: 'Inquiry' }, 'k4'))).toBe('404 not-found');
  });

  it('counts a repeated wrong password once, and never repeats an "ok" that has stopped being true', async () => {
    await world.onboard('u4');
    const verify = (password: string) =>
      keyed('POST', '/v1/verifications', { accountName: 'u4', password });
    const [wrong, right] = [verify('wrong'), verify(PASSWORD)];
    expect(await world.eventsDuring(() => inParallel(3, wrong))).toHaveLength(1);
    expect((await right()).body.result).toBe('ok');
    await world.reset('u4');
    expect((await right()).body.result).toBe('invalid');
  });

  it('never shows a key or a password again', async () => {
    await world.onboard('u5');
    await world.must('POST', '/v1/groups', {
      name: 'lab',
      justification: 'Kiosk',
      members: ['u5'],
    });
    await world.register('u6');
    await world.must('POST', '/v1/accounts/u6/initial-password', {});
    const session = await world.session('u5');
    for (const send of [
      keyed('POST', '/v1/clients', { name: 'once', roles: ['viewer'] }),
      keyed('POST', '/v1/portal/groups/lab/collection', { currentPassword: PASSWORD }, session),
      keyed('POST', '/v1/claims', { token: await world.linkToken('u6') }, null),
    ]) {
      const events = await world.eventsDuring(async () => {
        const shown = (await inParallel(3, send)).map(
          ({ body }) => typeof (body.key ?? body.password),
        );
        expect(tally(shown)).toEqual({ string: 1, undefined: 2 });
      });
      expect(events).toHaveLength(1);
    }
  });

  it('finishes an erasure that was cut short after its append', async () => {
    await world.register('u7');
    await world.settle();
    const send = keyed('DELETE', '/v1/accounts/u7');
    loseNextAnswer();
    expect([outcome(await send()), outcome(await send())]).toEqual([
      '503 store-unavailable',
      '204',
    ]);
    expect(await world.vaultOf('account-u7')).toEqual([]);
  });

  it('covers a report on many accounts', async () => {
    await inParallel(2, (n) => world.register(`w${n}`));
    const send = keyed('POST', '/v1/compromise-reports', {
      accountNames: ['w0', 'w1'],
      reason: 'Wave',
    });
    expect(await world.eventsDuring(() => inParallel(3, send))).toHaveLength(2);
  });
});

describe('the records of keys', () => {
  const entries = () => collect(world.ledger.vault.list<unknown[]>('replies'));
  const patch = (name: string, id: string, body = {}) =>
    keyed('PATCH', `/v1/accounts/${name}`, body, undefined, id)();
  async function adminsOwner(name: string) {
    await world.register(name);
    return identityOf((await world.events(name))[0].actor);
  }

  it('are the latest hundred for a person, in one entry', async () => {
    await world.onboard('x0');
    const session = await world.session('x0');
    const before = new Set((await entries()).map(({ id }) => id));
    const collectFrom = (group: string, n: number) => {
      const path = `/v1/portal/groups/${group}/collection`;
      return keyed('POST', path, { currentPassword: PASSWORD }, session, `k${n}`)().then(outcome);
    };
    for (let n = 0; n < 102; n++) expect(await collectFrom('none', n)).toBe('404 not-found');
    const added = (await entries()).filter(({ id }) => !before.has(id));
    expect(added.map(({ value }) => value.length)).toEqual([100]);
    expect(await collectFrom('other', 2)).toBe('422 idempotency-key-reused');
    expect(await collectFrom('other', 1)).toBe('404 not-found');
  });

  it('stay apart when they share an entry', async () => {
    const owner = await adminsOwner('x1');
    const byBucket = new Map<string, string>();
    let pair: string[] = [];
    for (let n = 0; pair.length === 0; n++) {
      const bucket = world.ledger.keyring.idFor('reply', `${owner} p${n}`).slice(0, 4);
      if (byBucket.has(bucket)) pair = [byBucket.get(bucket)!, `p${n}`];
      byBucket.set(bucket, `p${n}`);
    }
    const before = (await entries()).length;
    const send = () =>
      Promise.all(pair.map((id) => patch('x1', id, { email: `${id}@example.edu` })));
    expect(await world.eventsDuring(send)).toHaveLength(2);
    expect(await world.eventsDuring(send)).toEqual([]);
    expect((await entries()).length).toBeLessThanOrEqual(before + 1);
  });

  it('still open when an earlier release gave each its own entry', async () => {
    const { keyring, vault } = world.ledger;
    const id = keyring.idFor('reply', `${await adminsOwner('x2')} old`);
    const fingerprint = keyring.idFor('request', canonicalJson(['PATCH', '/v1/accounts/x2', {}]));
    const value = { fingerprint, outcome: { problem: { code: 'not-found', detail: 'Not yet.' } } };
    const discardAt = after(world.clock.now(), MINUTE);
    await vault.put('replies', { id, owner: 'installation', value, discardAt }, 'new');
    expect(outcome(await patch('x2', 'old'))).toBe('404 not-found');
    world.clock.advance(MINUTE);
    expect(outcome(await patch('x2', 'old'))).toBe('204');
  });
});
