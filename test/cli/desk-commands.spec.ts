import { DAY } from '@passledger/domain';
import { addCommands } from '../../apps/cli/src/program';
import { runCommand } from '../testing/run-command';
import { PASSWORD, World } from '../testing/world';
import { URI } from 'otpauth';

let world: World;
beforeAll(async () => {
  world = await World.start();
  await world.onboard('ann', { givenName: 'Ánn', familyName: 'Quigley' });
});
afterAll(() => world.destroy());

const run = (line: string) => runCommand(world, addCommands, line.split(' '));
const json = async (line: string) => JSON.parse((await run(`${line} --json`)).stdout);

it('changes addresses, dates and POSIX details, clears them, and erases', async () => {
  await run('account register vic --email vic@example.edu --ends-at 2026-03-01');
  expect((await json('account list --ended')).items).toMatchObject([{ accountName: 'vic' }]);
  expect((await run('account list --standing ended --no-second-factor')).stdout).toMatch(
    /\nvic .* ended\n$/,
  );
  await run(
    'account update vic --recovery-email v@example.org --posix 1001:100:/home/vic --clear endsAt',
  );
  expect(await json('account show vic --details')).toMatchObject({
    endsAt: null,
    details: {
      recoveryEmail: 'v@example.org',
      posix: { uidNumber: 1001, homeDirectory: '/home/vic' },
    },
  });
  await expect(run('account update vic')).rejects.toThrow('Give something to change.');
  await run('account erase vic --for-good');
  expect((await world.account('vic')).erased).toBe(true);
});

it('finds a caller, sees what keeps failing, and unlocks them', async () => {
  expect((await json('account list --search ann')).items).toMatchObject([{ accountName: 'ann' }]);
  for (let guess = 0; guess < 10; guess++) await world.verify('ann', 'Wrong-guess-1', 'wifi');
  expect((await run('account show ann')).stdout).toMatch(/Locked out +client:admin \(password\)/);
  expect((await run('account use ann')).stdout).toMatch(/admin +wifi +\S+ +invalid +10/);
  expect((await run('account unlock ann')).stdout).toBe('Lifted the lock of ann.\n');
  expect((await run('account unlock ann')).stdout).toBe('ann had no lock to lift.\n');
  expect(await world.verify('ann', PASSWORD, 'wifi')).toBe('ok');
  expect((await run('account use ann --where')).stdout).toMatch(/admin +wifi +\S+ +ok +1/);
  expect((await json('access --account ann --result invalid')).items).toHaveLength(10);
  expect((await json('events --type LockLifted')).items).toMatchObject([{ stream: 'account-ann' }]);
  world.clock.advance(2 * DAY);
  expect((await run('account dormant 2026-03-03')).stdout).toMatch(/^ann +2026-03-02/m);
});

it('says what an act did, and warns before it', async () => {
  expect((await run('account reinstate ann')).stdout).toContain('nothing changed');
  expect((await run('account suspend ann --reason x --system finanse')).stderr).toContain(
    'No system finanse is registered',
  );
  await world.staff('root', 'admin');
  expect((await json('account roles root --none --dry-run')).warnings).toEqual([
    'This is the last person with the role admin.',
  ]);
  expect((await world.account('root')).roles).toEqual(['admin']);
  expect((await run('client create both --role provisioner,helpdesk')).stderr).toContain(
    'both provisioner and helpdesk',
  );

  await world.must('POST', '/v1/systems', {
    name: 'finance',
    owner: { kind: 'person', name: 'root' },
  });
  await world.must('PUT', '/v1/systems/finance/accounts/ann', {});
  expect((await run('system require finance --second-factor')).stderr).toContain(
    'Of 1 with access, 1 must act',
  );
  expect(await world.verify('ann', PASSWORD, 'finance')).toBe('second-factor-required');
});

it('removes a lost second factor, and warns of a reset to the only mailbox', async () => {
  const key = await world.onboard('bea');
  const { uri } = await world.must(
    'POST',
    '/v1/portal/authenticator',
    { currentPassword: PASSWORD },
    { key },
  );
  const code = URI.parse(uri).generate({ timestamp: Date.parse(world.clock.now()) });
  await world.must('POST', '/v1/portal/authenticator/confirmation', { code }, { key });
  await run('account reset-second-factor bea --photo-id card');
  expect((await json('resets --kind second-factor')).items).toMatchObject([{ accountName: 'bea' }]);
  expect((await run('account reset bea --photo-id card')).stderr).toContain(
    'goes to bea@example.edu',
  );
});

it('reports by name or address, and names each bad line', async () => {
  await world.onboard('cy');
  const { stdout, status } = await run('account report cy@example.edu ghost --reason phished');
  expect([stdout, status]).toEqual(['cy     reported\nghost  not-found\n', 1]);
  expect(await world.verify('cy')).toBe('change-required');
});

it('shows mail, sends it again, tests it, and lists what is unfit', async () => {
  await world.settle();
  const [{ id, status }] = (await json('mail list --account cy')).items;
  expect(status).toBe('sent');
  expect((await run(`mail resend ${id}`)).status).toBe(0);
  expect(await json('mail test me@example.org')).toMatchObject({
    outcome: 'sent',
    transport: 'file',
  });
  await run('policy amend --set staffSecondFactor=true --reaches-existing no');
  const codes = (await json('readiness')).shortcomings.map(({ code }: any) => code);
  expect(codes).toContain('mail-to-files');
  expect(codes).not.toContain('no-staff-second-factor');
});
