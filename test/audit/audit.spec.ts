import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Bus } from '@passledger/bus';
import { BindPerson } from '@passledger/commands';
import { DAY, HOUR } from '@passledger/domain';
import { anonymousContext, contextOfActor, hashOfEvent, Ledger } from '@passledger/ledger';
import { ExportLog } from '@passledger/queries';
import { Sqlite } from '@passledger/storage';
import { addCommands } from '../../apps/cli/src/program';
import { REAL_SERVER_URL } from '../../libs/storage/src/testing/store-urls';
import { runCommand } from '../testing/run-command';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
const file = (name: string) => join(world.dataDir, name);
const audit = (...args: string[]) => runCommand(world, addCommands, ['audit', ...args]);
const exportTo = (name: string, ...flags: string[]) =>
  audit('export', '--out', file(name), ...flags);
const verify = (name: string, ...flags: string[]) =>
  audit('verify', file(name), '--public-key', file('key.pem'), ...flags);
const linesOf = (name: string) =>
  readFileSync(file(name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

beforeEach(async () => {
  world = await World.start();
  await world.onboard('ada', { familyName: 'Lovelace' });
  await world.onboard('bob', { supervisor: 'ada' });
  await world.settle();
  writeFileSync(file('key.pem'), (await audit('public-key')).stdout);
});
afterEach(() => world.destroy());

it('proves offline that a busy year obeyed the procedure', async () => {
  const change = (name: string, currentPassword: string, newPassword: string) =>
    world.must('POST', `/v1/accounts/${name}/password`, { currentPassword, newPassword });
  const wait = async (time: number) => {
    await world.settle();
    world.clock.advance(time);
    await world.settle();
  };
  const first = await exportTo('first.jsonl', '--json');
  writeFileSync(file('first.json'), first.stdout);

  await world.must('POST', '/v1/systems', {
    name: 'hr',
    owner: { kind: 'person', name: 'ada' },
    requirements: { minLength: 16, maxAgeDays: 90 },
  });
  await world.must('PUT', '/v1/systems/hr/accounts/ada', {});
  await world.must('POST', '/v1/groups', {
    name: 'lab',
    justification: 'One instrument',
    members: ['ada', 'bob'],
  });
  const { token } = (await world.signIn('bob')).body;
  await world.must(
    'POST',
    '/v1/portal/groups/lab/collection',
    { currentPassword: PASSWORD },
    { key: token },
  );
  await wait(2 * DAY);
  await change('ada', PASSWORD, nthPassword(1));
  await world.must('POST', '/v1/accounts/bob/compromise-reports', { reason: 'Phished' });
  await change('bob', PASSWORD, nthPassword(1));
  await world.must('POST', '/v1/accounts/bob/suspension', { reason: 'Inquiry' });
  await wait(DAY);
  await world.must('DELETE', '/v1/accounts/bob/suspension');
  for (let i = 0; i < 10; i++) await world.verify('bob', 'wrong');
  await world.choose('bob', await world.reset('bob'), nthPassword(2));
  await world.amend({ maxAgeDays: 120 }, { reachesExisting: true });
  await wait(115 * DAY);
  await wait(6 * DAY);
  await world.choose('bob', nthPassword(2), nthPassword(3));
  await world.must('POST', '/v1/recovery-requests', { accountName: 'ada' }, { key: null });
  await world.must(
    'POST',
    '/v1/recoveries',
    {
      token: await world.linkToken('ada', 'recover'),
      answers: QUESTIONS,
      newPassword: nthPassword(4),
    },
    { key: null },
  );
  await world.must('PATCH', '/v1/accounts/ada', { email: 'new@example.edu' });
  await world.must('DELETE', '/v1/groups/lab/members/ada');
  await wait(241 * DAY - 6 * HOUR);
  await world.must('DELETE', '/v1/accounts/bob');
  await wait(2 * DAY);

  expect(await exportTo('year.jsonl')).toMatchObject({ status: 0 });
  const fromService = await audit('timeline', 'ADA', '--json');
  expect(readFileSync(file('year.jsonl'), 'utf8')).not.toMatch(
    /Lovelace|example\.edu|argon2|Phished|Velvet/,
  );
  await world.stop();
  expect(await exportTo('stopped.jsonl', '--from-store')).toMatchObject({ status: 0 });

  for (const kept of ['first.jsonl', 'first.json']) {
    expect(await verify('year.jsonl', '--since', file(kept))).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('has only grown'),
    });
  }
  expect(await verify('first.jsonl', '--since', file('year.jsonl'))).toMatchObject({ status: 1 });
  expect(await audit('timeline', 'ada', '--file', file('year.jsonl'), '--json')).toEqual(
    fromService,
  );

  writeFileSync(file('policy.json'), '\ufeff{"minAgeHours": 72}');
  const checked = await audit(
    'check',
    file('year.jsonl'),
    '--json',
    '--html',
    file('report.html'),
    '--policy',
    file('policy.json'),
  );
  const { clauses, whatIf } = JSON.parse(checked.stdout);
  const findings = clauses.flatMap(({ statements }: any) =>
    statements.flatMap(({ breaches, notes }: any) => [...breaches.listed, ...notes.listed]),
  );
  // The clock jumps here, as if the service had been stopped.
  expect(
    findings.filter(
      ({ detail }: any) => !/reminder|owed for the expiry|announcement.* late/.test(detail),
    ),
  ).toEqual([]);
  expect(checked.status).toBe(0);
  expect(clauses.filter(({ status }: any) => status === 'no-events')).toMatchObject([
    { clause: 'factor' },
  ]);
  expect(whatIf.differences[0]).toMatchObject({ kind: 'would-be-refused', count: 1 });
  expect(readFileSync(file('report.html'), 'utf8')).toContain('No breach was found');
});

it('signs a checkpoint when the log has grown, and records who exported it', async () => {
  const latest = () => world.call('GET', '/v1/audit/checkpoint');
  expect((await latest()).status).toBe(404);
  const count = (await world.events()).length;
  await world.background.checkpoints.wake();
  await world.background.checkpoints.wake();
  expect((await latest()).body).toMatchObject({ count, signedAt: world.clock.now() });

  const headers = { authorization: `Bearer ${world.adminKey}` };
  expect((await fetch(`${world.url}/v1/audit/export`, { method: 'HEAD', headers })).status).toBe(
    200,
  );
  const { checkpoint } = JSON.parse((await exportTo('log.jsonl', '--json')).stdout);
  expect((await world.events()).slice(count)).toMatchObject([
    { type: 'CheckpointSigned', actor: { kind: 'service' } },
    { type: 'CheckpointSigned', actor: { name: 'admin' }, data: checkpoint },
  ]);
});

it("records what a keyless bind finds out about a password as its owner's doing", async () => {
  await world.amend({ minLength: 30 }, { reachesExisting: true });
  const bind = new BindPerson(anonymousContext(), { accountName: 'ada', password: PASSWORD });
  expect(await world.eventsDuring(() => world.service.app.get(Bus).send(bind))).toMatchObject([
    { type: 'PasswordChangeDemanded', actor: { kind: 'person', name: 'ada' } },
  ]);
  await exportTo('log.jsonl');
  expect(await audit('check', file('log.jsonl'))).toMatchObject({ status: 0 });
});

it('keeps its routes to auditors', async () => {
  const key = await world.keyFor('desk', 'helpdesk', 'viewer');
  for (const path of [
    'audit/export',
    'audit/public-key',
    'audit/checkpoint',
    'audit/feed',
    'accounts/ada/timeline',
  ]) {
    expect((await world.call('GET', `/v1/${path}`, undefined, { key })).status).toBe(403);
  }
});

it('pages a timeline', async () => {
  const whole = await world.must('GET', '/v1/accounts/ada/timeline');
  const first = await world.must('GET', '/v1/accounts/ada/timeline?limit=4');
  const second = await world.must('GET', `/v1/accounts/ada/timeline?limit=4&cursor=${first.next}`);
  expect(whole.items).toHaveLength(7);
  expect({ items: [...first.items, ...second.items], next: second.next }).toEqual(whole);
  expect((await world.call('GET', '/v1/accounts/eve/timeline')).status).toBe(404);
});

it('runs only so many exports at once, and frees the place of one that is abandoned', async () => {
  const slow = contextOfActor({ kind: 'client', id: 'admin', name: 'admin', roles: ['auditor'] });
  const running = await Promise.all(
    Array.from({ length: 4 }, () => world.service.app.get(Bus).send(new ExportLog(slow, {}))),
  );
  expect(await world.call('GET', '/v1/audit/export')).toMatchObject({
    status: 503,
    body: { code: 'overloaded' },
  });
  for (const stream of running) stream.destroy();
  expect(await exportTo('log.jsonl')).toMatchObject({ status: 0 });
});

it('explains a file that it cannot use, and leaves no half-written one', async () => {
  await exportTo('log.jsonl');
  const before = readFileSync(file('log.jsonl'));
  await expect(verify('none.jsonl')).rejects.toThrow(/Cannot read .*none.jsonl: no such file/);
  await expect(verify('key.pem')).rejects.toThrow('not a Passledger audit export');
  await expect(
    audit('verify', file('log.jsonl'), '--public-key', file('log.jsonl')),
  ).rejects.toThrow('not an Ed25519 public key');
  await expect(audit('check', file('log.jsonl'), '--html', file('log.jsonl'))).rejects.toThrow(
    'names the export itself',
  );
  await expect(audit('timeline', 'eve', '--file', file('log.jsonl'))).rejects.toThrow(
    'no account eve',
  );
  await expect(exportTo('mail')).rejects.toThrow('needs a plain file');
  await expect(exportTo('missing/log.jsonl')).rejects.toThrow('Cannot write');

  const ledger = world.service.app.get(Ledger);
  jest.spyOn(ledger, 'run').mockRejectedValueOnce(new Error('The store has gone.'));
  await expect(exportTo('log.jsonl')).rejects.toThrow();
  expect(readFileSync(file('log.jsonl'))).toEqual(before);
  expect(readdirSync(world.dataDir).filter((name) => name.endsWith('.part'))).toEqual([]);
  expect(existsSync(file('missing'))).toBe(false);
});

(REAL_SERVER_URL ? describe.skip : describe)('when someone who can write to ledger.db', () => {
  async function tamper(act: (database: Sqlite.Database) => unknown) {
    await world.background.checkpoints.wake();
    await world.stop();
    const database = new Sqlite(file('ledger.db'));
    act(database);
    database.close();
    await world.start();
    await world.background.integritySweep.wake();
  }
  const alarmMails = async () =>
    (await world.mails()).filter(({ file }) => file?.includes('integrity-alarm'));
  const ADA = `stream = 'account-ada'`;

  it.each<[string, number, (database: Sqlite.Database) => unknown]>([
    [
      'edits an event',
      6,
      (database) =>
        database.exec(
          `UPDATE events SET body = replace(body, '2026-08', '2036-08') WHERE ${ADA} AND revision = 6`,
        ),
    ],
    [
      'removes an event',
      3,
      (database) => database.exec(`DELETE FROM events WHERE ${ADA} AND revision = 2`),
    ],
    [
      'forges an event',
      7,
      (database) => {
        const last = JSON.parse(
          database
            .prepare(`SELECT body FROM events WHERE ${ADA} AND revision = 6`)
            .pluck()
            .get() as string,
        );
        const forged = {
          ...last,
          type: 'StaffRolesAssigned',
          data: { roles: ['admin'] },
          previousHash: last.hash,
        };
        forged.hash = hashOfEvent({ ...forged, stream: 'account-ada', revision: 7 });
        database
          .prepare(`INSERT INTO events (stream, revision, body) VALUES ('account-ada', 7, ?)`)
          .run(JSON.stringify(forged));
      },
    ],
  ])(
    '%s, that account alone is refused, and the export names the line',
    async (_, revision, act) => {
      await tamper(act);
      expect((await alarmMails()).filter(({ text }) => text.includes('account-ada'))).toHaveLength(
        1,
      );
      const refused = await world.call('POST', '/v1/verifications', {
        accountName: 'ada',
        password: PASSWORD,
      });
      expect(refused.body.code).toBe('integrity-failure');
      expect(await world.verify('bob')).toBe('ok');

      const signed = await world.must('GET', '/v1/audit/checkpoint');
      await world.background.checkpoints.wake();
      expect(await exportTo('log.jsonl')).toMatchObject({ status: 1 });
      expect(await world.must('GET', '/v1/audit/checkpoint')).toEqual(signed);
      const lines = linesOf('log.jsonl');
      const line =
        1 + lines.findIndex((each) => each.stream === 'account-ada' && each.revision === revision);
      expect(lines.at(-1)).toMatchObject({ checkpoint: null });
      expect(await verify('log.jsonl')).toMatchObject({
        status: 1,
        stdout: expect.stringContaining(`Line ${line} `),
      });
    },
  );

  it('edits the policy, so that the service will not start, the store still gives an export', async () => {
    const edit = `UPDATE events SET body = replace(body, '"minLength":10', '"minLength":1')`;
    await expect(tamper((database) => database.exec(edit))).rejects.toThrow('integrity');
    expect(await exportTo('log.jsonl', '--from-store')).toMatchObject({ status: 1 });
    expect((await verify('log.jsonl')).stdout).toContain('Line 4 was forged or edited');
  });

  it.each([0, -1])('moves a new event to position %i, it is not hidden', async (position) => {
    await world.background.checkpoints.wake();
    await world.must('PUT', '/v1/accounts/ada/roles', { roles: ['admin'] });
    await world.stop();
    const database = new Sqlite(file('ledger.db'));
    database.exec(`UPDATE events SET position = ${position} WHERE ${ADA} AND revision = 7`);
    database.close();
    await world.start();
    expect(await exportTo('log.jsonl')).toMatchObject({ status: 1 });
    expect(linesOf('log.jsonl')[1]).toMatchObject({ type: 'StaffRolesAssigned', damage: 'chain' });
    expect(linesOf('log.jsonl').at(-1)).toMatchObject({ checkpoint: null });
  });

  it('removes a whole stream, the alarm is raised, and a kept export names the line', async () => {
    await exportTo('kept.jsonl');
    await tamper((database) => database.exec(`DELETE FROM events WHERE ${ADA}`));
    expect(await alarmMails()).toHaveLength(1);
    expect(await world.verify('bob')).toBe('ok');

    await exportTo('log.jsonl');
    const line = 1 + linesOf('kept.jsonl').findIndex(({ stream }) => stream === 'account-ada');
    expect(JSON.parse((await verify('log.jsonl', '--json')).stdout).fault.code).toBe(
      'contradicts-checkpoint',
    );
    expect((await verify('log.jsonl', '--since', file('kept.jsonl'))).stdout).toContain(
      `Line ${line} `,
    );
  });
});
