import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { Readable } from 'node:stream';
import { DAY } from '@passledger/domain';
import { Command } from 'commander';
import { addCommands } from '../../apps/cli/src/program';
import { runCommand } from '../testing/run-command';
import { QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => {
  world = await World.start();
  await world.register('boss');
  await world.onboard('ann', { supervisor: 'boss' });
});
afterAll(() => world.destroy());
afterEach(() => jest.restoreAllMocks());

async function run(line: string, ...more: string[]) {
  return (await runCommand(world, addCommands, [...line.split(' '), ...more])).stdout;
}
const json = async (line: string, ...more: string[]) =>
  JSON.parse(await run(line, ...more, '--json'));
const type = (text: string) =>
  jest.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from([text]) as any);

it('gives every command but serve --json, and none a way to take a password', () => {
  const leaves = (command: Command): Command[] =>
    command.commands.length > 0 ? command.commands.flatMap(leaves) : [command];
  const commands = leaves(addCommands(new Command()));
  const lacking = commands.filter(({ options }) => !options.some(({ long }) => long === '--json'));
  expect(lacking.map((command) => command.name())).toEqual(['serve']);
  const taken = commands.flatMap(({ options, registeredArguments }) => [
    ...options.filter(({ required, optional }) => required || optional),
    ...registeredArguments,
  ]);
  expect(
    taken.map((each) => each.name()).filter((name) => /password|answer|secret/.test(name)),
  ).toEqual([]);
});

describe('account', () => {
  it('registers, issues and shows, now and as of an earlier time', async () => {
    const registered = world.clock.now();
    expect(
      await run(
        'account register Zoe --email zoe@example.edu --given-name Zoë --public-fact 1,2 --public-fact 3',
      ),
    ).toBe('Registered zoe.\n');
    world.clock.advance(DAY);
    expect(await json('account issue zoe')).toEqual({ expiresAt: '2026-03-17T09:00:00.000Z' });
    expect(await run('account show zoe')).toBe(
      [
        'Account     zoe',
        'Standing    open',
        'Password    initial, not yet collected',
        'Set         2026-03-03 09:00 UTC',
        'Expires     2026-03-17 09:00 UTC',
        'In history  0\n',
      ].join('\n'),
    );
    expect((await json('account show zoe --as-of', registered)).password.state).toBe('none');
    expect((await json('account show zoe --details')).details).toMatchObject({
      givenName: 'Zoë',
      publicFacts: ['1,2', '3'],
    });
  });

  it('lists with filters and a limit', async () => {
    expect(await run('account list --state active')).toBe(
      'ACCOUNT  PASSWORD  EXPIRES               BARRED\nann      active    2026-08-29 09:00 UTC  -\n',
    );
    expect((await json('account list --limit 2')).items).toMatchObject([
      { accountName: 'ann' },
      { accountName: 'boss' },
    ]);
    expect(await json('account list --locked')).toEqual({ items: [] });
  });

  it('takes roles away only when told to', async () => {
    await run('account roles boss helpdesk auditor');
    await expect(run('account roles boss')).rejects.toThrow('Give either the roles or --none.');
    expect((await json('account show boss')).roles.sort()).toEqual(['auditor', 'helpdesk']);
    await run('account roles boss --none');
    expect((await json('account show boss')).roles).toEqual([]);
  });

  it('suspends and reinstates, wholly or by system', async () => {
    await world.must('POST', '/v1/systems', {
      name: 'pay',
      owner: { kind: 'person', name: 'boss' },
    });
    await run('account suspend ann --reason Misuse --system pay');
    expect(await json('account show ann')).toMatchObject({
      suspended: false,
      suspendedSystems: ['pay'],
    });
    await run('account suspend ann --reason Worse');
    expect(await world.verify('ann')).toBe('suspended');
    await run('account reinstate ann');
    expect(await world.verify('ann')).toBe('ok');
  });

  it('resets on each proof, and lists the resets', async () => {
    await expect(run('account reset ann')).rejects.toThrow('Give a proof');
    await run('account reset ann --photo-id Card --on-behalf-of', 'Kim\u202eLo');
    await run('account reset ann --supervisor boss');
    type(`\ufeff${QUESTIONS.map(({ answer }) => answer).join('\r\n')}`);
    await run('account reset ann --challenge');

    expect((await run('resets --account ann')).split('\n')).toEqual([
      'TIME                  ACCOUNT  KIND      PROOF              CONDUCTED BY  ON BEHALF OF',
      expect.stringMatching(/UTC {2}ann +assisted +photo-id +admin +Kim\?Lo$/),
      expect.stringMatching(/supervisor \(boss\) +admin +-$/),
      expect.stringMatching(/challenge +admin +-$/),
      '',
    ]);
    expect(await run('resets --json')).toContain('"onBehalfOf":"Kim\\u202eLo"');
  });

  it('counts wrong answers as a failure, but sends nothing when one is missing', async () => {
    const before = (await world.events('ann')).length;
    type('one\ntwo\n');
    await expect(run('account reset ann --challenge')).rejects.toThrow(
      /No answer to .* nothing was sent/,
    );
    expect(await world.events('ann')).toHaveLength(before);
    type('one\ntwo\nthree\n');
    await expect(run('account reset ann --challenge')).rejects.toMatchObject({
      code: 'proof-rejected',
    });
    expect(await world.events('ann')).toHaveLength(before + 1);
  });
});

it('creates, lists and revokes a client', async () => {
  const { id, key } = await json(
    'client create hr --role viewer,auditor --address-range 127.0.0.0/8',
  );
  const status = async () => (await world.call('GET', '/v1/policy', undefined, { key })).status;
  expect(await status()).toBe(200);
  await run('client revoke', id);
  expect(await status()).toBe(401);
  expect(await run('client list')).toMatch(/ hr +revoked +viewer, auditor +127.0.0.0\/8\n/);
});

describe('policy', () => {
  const file = (content: string | Buffer) => {
    writeFileSync(join(world.dataDir, 'policy.json'), content);
    return join(world.dataDir, 'policy.json');
  };
  const tried = (...flags: string[]) =>
    json('policy amend --dry-run --reaches-existing no', ...flags);

  it('shows what a dry run would do, and changes nothing', async () => {
    await world.onboard('pat');
    const text = await run('policy amend --set maxAgeDays=90 --reaches-existing yes --dry-run');
    expect(text).toMatch(/^Dry run.*\n {2}maxAgeDays {2}180 -> 90\n.*\n {2}passwords reached +1\n/);
    expect(await run('policy show')).toMatch(/^Version 1,[^]*\nmaxAgeDays +180\n/);
  });

  it('applies the preset, then the file, then each --set', async () => {
    const path = file('{"minLength": 20, "historySize": 9}');
    const sets = [
      'historySize=7',
      'organisationName=2026',
      'organisationWords=a b, 7',
      'acknowledgementTextZh=null',
    ];
    await run(
      'policy amend --reaches-existing no --preset nist --file',
      path,
      ...sets.flatMap((set) => ['--set', set]),
    );
    expect(await json('policy show')).toMatchObject({
      version: 2,
      reachesExistingFrom: null,
      policy: {
        maxAgeDays: null,
        minLength: 20,
        historySize: 7,
        organisationName: '2026',
        organisationWords: ['a b', '7'],
        acknowledgementTextZh: null,
      },
    });
  });

  it.each(['utf8', 'utf16le'] as const)(
    'takes its own output back, in %s with a mark',
    async (encoding) => {
      const shown = await run('policy show --json');
      expect((await tried('--file', file(Buffer.from(`\ufeff${shown}`, encoding)))).policy).toEqual(
        JSON.parse(shown).policy,
      );
    },
  );

  it.each([
    [[], 'Give --preset, --file or --set.'],
    [['--set', 'colour=red'], '--set colour=red: give field=value'],
    [['--set', 'minLength=ten'], 'minLength must be a whole number'],
    [['--preset', 'anu', '--from', '2027-01-01'], '--from needs --reaches-existing yes.'],
  ])('refuses %j', (flags, message) => expect(tried(...flags)).rejects.toThrow(message));

  it.each([
    ['{"minLength": ', 'is not JSON'],
    ['[]', 'must hold one JSON object'],
    ['{"colour": 1}', 'colour is not a known field'],
  ])('refuses the file %s', (content, message) =>
    expect(tried('--file', file(content))).rejects.toThrow(message),
  );

  it('must be told whether it reaches existing passwords', async () => {
    await expect(run('policy amend --preset anu')).rejects.toMatchObject({
      code: 'commander.missingMandatoryOptionValue',
    });
  });
});
