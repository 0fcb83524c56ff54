import { checkExport } from '@passledger/audit';
import { accounts, record, registerAccount, type AccountEvent } from '@passledger/domain';
import { contextOfActor, pendingSecret } from '@passledger/ledger';
import { FOREIGN_HASHES, PASSWORD } from '../../libs/crypto/src/hashing/testing/foreign-hashes';
import { SSHA } from '../../libs/import/src/testing/read-file';
import { importInto } from '../testing/import-command';
import { PASSWORD as OWN_PASSWORD, World } from '../testing/world';

let world: World;
beforeEach(async () => (world = await World.start()));
afterEach(() => world.destroy());

const run = (rows: string[], ...flags: string[]) => importInto(world, rows.join('\n'), ...flags);
const HEADER = 'login,email,hash,status';
const row = (name: string, status = 'active', hash = SSHA) =>
  `${name},${name}@example.edu,${hash},${status}`;
const linksTo = async () =>
  (await world.mails())
    .filter(({ text }) => text.includes('/claim/'))
    .map(({ to }) => to)
    .sort();
const isSuspended = async (name: string) => (await world.account(name)).suspended;

async function expectCompliance() {
  await world.settle();
  const headers = { authorization: `Bearer ${world.adminKey}` };
  const { body } = await fetch(`${world.url}/v1/audit/export`, { headers });
  expect(await checkExport(body!, {})).toMatchObject({ compliant: true });
}

it('names the rows that differ, and applies them only when asked', async () => {
  await run([
    HEADER,
    row('left'),
    row('changed'),
    'fixed,wrong@example.edu,,active',
    row('held', 'disabled', ''),
  ]);
  const night = [
    HEADER,
    row('left', 'disabled'),
    row('changed', 'active', FOREIGN_HASHES['slappasswd {SHA}']),
    row('fixed', 'active', ''),
    row('held', 'active', ''),
  ];

  const before = await world.events();
  const compared = await run(night, '--issue-initial-passwords');
  expect(compared.status).toBe(0);
  expect(compared.stderr.trimEnd().split('\n')).toEqual([
    'Line 2 (left): Differs: suspended.',
    'Line 3 (changed): Differs: passwordHash. An import replaces no password.',
    'Line 4 (fixed): Differs: email.',
    'Line 5 (held): Differs: suspended.',
  ]);
  expect((await run(night, '--update', '--dry-run')).stderr).toContain(
    '(left): Would update: suspended.',
  );
  expect(await world.events()).toEqual(before);

  const updated = await run(night, '--update', '--issue-initial-passwords', '--json');
  expect(JSON.parse(updated.stdout)).toMatchObject({ exists: 4, differing: 4, updated: 3 });
  expect([await isSuspended('left'), await isSuspended('held')]).toEqual([true, false]);
  expect(await linksTo()).toEqual(['fixed@example.edu', 'held@example.edu']);
  expect(await world.verify('changed', PASSWORD)).toBe('ok');
  expect(
    await world.eventsDuring(() => run(night, '--update', '--issue-initial-passwords')),
  ).toEqual([]);
  await expectCompliance();
});

it('ends a first password that went to the wrong address, and mails the right one', async () => {
  await run([HEADER, 'ada,wrong@example.edu,,active'], '--issue-initial-passwords');
  const misdelivered = await world.collect('ada');
  await run([HEADER, row('ada', 'active', '')], '--update', '--issue-initial-passwords');
  expect(await world.verify('ada', misdelivered)).toBe('invalid');
  expect(await linksTo()).toEqual(['ada@example.edu', 'wrong@example.edu']);
});

it('gives a password to an account that has none, and replaces none that was set here', async () => {
  await world.onboard('ada');
  await run([HEADER, row('bo', 'active', '')]);
  await run([HEADER, row('ada'), row('bo')], '--update');
  expect(await world.verify('ada', OWN_PASSWORD)).toBe('ok');
  expect(await world.verify('bo', PASSWORD)).toBe('ok');
  await expectCompliance();
});

it('removes only what the file has room for', async () => {
  await run(['login,email,surname,end date,suspended', 'ada,ada@example.edu,Silva,2026-06-01,yes']);
  expect((await run(['login,email', 'ada,ADA@example.edu'], '--update')).stderr).toBe('');
  const dump = await run(['dn: uid=ada', 'uid: ada', 'mail: ada@example.edu'], '--update');
  expect(dump.stderr).toMatch(/^Warning: This dump has no operational attributes.*\n$/);
  expect((await run(['login,email,end date', 'ada,ada@example.edu,'], '--update')).stderr).toBe(
    'Line 2 (ada): Updated: endsAt.\n',
  );
  expect(await world.account('ada')).toMatchObject({ suspended: true, endsAt: null });
});

it('lifts only a suspension that an import made', async () => {
  await run([HEADER, row('own'), row('both', 'disabled'), row('part', 'disabled')]);
  for (const [name, systems] of [['own'], ['both'], ['part', ['hr']]] as const) {
    await world.must('POST', `/v1/accounts/${name}/suspension`, { reason: 'Inquiry', systems });
  }
  const { stderr } = await run([HEADER, row('own'), row('both'), row('part')], '--update');
  expect(stderr.match(/No import made this suspension/g)).toHaveLength(2);
  expect([await isSuspended('own'), await isSuspended('both')]).toEqual([true, true]);
  expect(await world.account('part')).toMatchObject({ suspended: false, suspendedSystems: ['hr'] });
});

it('knows the unmarked suspension that release 1.0 imported', async () => {
  const person = pendingSecret('person', () => ({}));
  const contact = pendingSecret('contact', () => ({ email: 'old@example.edu' }));
  const note = pendingSecret('note', () => ({ text: 'Locked in the imported directory.' }));
  const registration = {
    accountName: 'old',
    personId: person.id,
    contactId: contact.id,
    supervisor: null,
  };
  await world.ledger.run(accounts, 'old', contextOfActor({ kind: 'service', name: 'test' }), {
    pendingSecrets: [person, contact, note],
    decide: (account) =>
      record<AccountEvent>(...registerAccount(account, registration).events, {
        type: 'AccessSuspended',
        data: { noteId: note.id, systems: null },
      }),
  });
  await run([HEADER, row('old', 'active', '')], '--update');
  expect(await isSuspended('old')).toBe(false);
});

it('suspends an account that the file has deleted, or closes in a row that is refused', async () => {
  await run([HEADER, row('gone'), row('bare'), row('back')]);
  const night = [
    HEADER,
    row('gone', 'deleted'),
    'bare,,,disabled',
    row('back', 'deleted'),
    row('back'),
    row('never', 'deleted'),
  ];
  await run(night, '--update');
  expect(await Promise.all(['gone', 'bare', 'back'].map(isSuspended))).toEqual([true, true, false]);
  expect((await world.call('GET', '/v1/accounts/never')).status).toBe(404);
});

it('does not hand an account to another person of the same name', async () => {
  const file = (email: string, digit: string, status: string) => [
    'login,email,entryUUID,status',
    `ada,${email},${digit.repeat(32)},${status}`,
  ];
  await run(file('first@example.edu', '1', 'disabled'));
  const second = () =>
    run(file('second@example.edu', '2', 'active'), '--update', '--issue-initial-passwords');
  expect(await world.eventsDuring(second)).toEqual([]);
  expect((await second()).stderr).toContain('another person of the same name');
});

it('leaves a privileged account alone unless asked, and fails if it stays open', async () => {
  await world.staff('ada', 'helpdesk');
  const night = [HEADER, 'ada,new@example.edu,,disabled'];
  expect(await world.eventsDuring(() => run(night, '--update'))).toEqual([]);
  expect(await run(night, '--update')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('staff role'),
  });
  expect(await run(night, '--update-privileged')).toMatchObject({ status: 0 });
  expect(await isSuspended('ada')).toBe(true);
});

it("counts a new address as a provisioner's redirection", async () => {
  await world.must('POST', '/v1/policy/amendments', {
    changes: { securityQuestions: 0 },
    reachesExisting: false,
  });
  await run([HEADER, row('ada')]);
  await run([HEADER, `ada,other@example.edu,${SSHA},active`], '--update');
  await world.must('POST', '/v1/recovery-requests', { accountName: 'ada' }, { key: null });
  await world.settle();
  expect((await world.events('ada')).at(-1)).toMatchObject({
    type: 'RecoveryDeclined',
    data: { obstacle: 'unconfirmed-address' },
  });
  await expectCompliance();
});

it('stops before it closes an unusual share of accounts', async () => {
  const names = Array.from({ length: 20 }, (_, n) => `u${n}`);
  const closing = (count: number) => [
    `${HEADER},end date`,
    ...names.map((name, n) =>
      n >= count ? row(name) : n % 2 ? row(name, 'disabled') : `${row(name)},2026-01-01`,
    ),
  ];
  await run(closing(0));
  const before = await world.events();
  await expect(run(closing(10), '--update')).rejects.toThrow(
    /10 of the file's 20 .* --allow-suspensions 10/,
  );
  await expect(run(closing(10), '--update', '--allow-suspensions', '9')).rejects.toThrow(
    'unusually',
  );
  expect(await world.events()).toEqual(before);
  expect((await run(closing(10), '--update', '--allow-suspensions', '10')).stdout).toContain(
    'Updated: 10.',
  );
  expect((await run(closing(14), '--update')).stdout).toContain('Updated: 4.');
});

describe('a first password that an import sends', () => {
  const redirect = (...flags: string[]) =>
    run([HEADER, 'ada,thief@example.org,,active'], '--issue-initial-passwords', ...flags);

  it("counts as a provisioner's, so a grant warns of it and discards it", async () => {
    await world.register('ada');
    await redirect('--update');
    const password = await world.collect('ada');
    const roles = { roles: ['admin'] };
    const { warnings } = await world.must('POST', '/v1/accounts/ada/roles/preview', roles);
    expect(warnings).toMatchObject([{ code: 'discards-password' }]);
    await world.must('PUT', '/v1/accounts/ada/roles', roles);
    expect((await world.signIn('ada', password)).status).toBe(401);
    await expectCompliance();
  });

  it('confirms no address that a file chose', async () => {
    await world.amend({}, { preset: 'nist' });
    await world.register('ada');
    await redirect('--update');
    await world.choose('ada', await world.collect('ada'), OWN_PASSWORD);
    await world.must('POST', '/v1/recovery-requests', { accountName: 'ada' }, { key: null });
    expect((await world.events('ada')).at(-1).data.obstacle).toBe('unconfirmed-address');
    await expectCompliance();
  });

  it('never goes to a privileged account', async () => {
    await world.register('ada');
    await world.must('PUT', '/v1/accounts/ada/roles', { roles: ['admin'] });
    await redirect('--update', '--update-privileged');
    expect(await world.must('GET', '/v1/accounts/ada/details')).toMatchObject({
      email: 'thief@example.org',
    });
    expect(await linksTo()).toEqual([]);
  });
});
