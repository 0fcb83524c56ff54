import { CompromiseReporter, PasswordSprayDetector } from '@passledger/commands';
import { after } from '@passledger/domain';
import { eventually } from '../../libs/storage/src/testing/stores';
import { codeAt, enrol, signInWith, STEP } from '../testing/authenticator';
import { inParallel, outcome } from '../testing/replies';
import { PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterEach(() => jest.restoreAllMocks());
afterAll(() => world.destroy());

const REFUSED = '401 invalid-credentials';

/** Two later moments at which an app shows the same code. About 1,300 steps hold such a pair. */
function momentsWithOneCode(secret: string) {
  const seen = new Map<string, string>();
  for (let step = 5; ; step++) {
    const moment = after(world.clock.now(), step * STEP);
    const code = codeAt(secret, moment);
    if (seen.has(code)) return [seen.get(code)!, moment];
    seen.set(code, moment);
  }
}

it('refuses a used code when the app happens to show it again, since trying it is free', async () => {
  const { secret, code, next } = await enrol(world, await world.onboard('replayed'));
  const outcomes = [];
  for (const moment of momentsWithOneCode(secret)) {
    world.clock.advance(Date.parse(moment) - Date.parse(world.clock.now()));
    outcomes.push(outcome(await signInWith(world, 'replayed', code())));
  }
  outcomes.push(outcome(await signInWith(world, 'replayed', next())));
  expect(outcomes).toEqual(['201', REFUSED, '201']);
});

describe("an owner's compromise report", () => {
  /** Lets two reports pass the check of their session, and gives a way to finish each later. */
  async function heldReports(path: string, key: string) {
    const { report } = CompromiseReporter.prototype;
    const releases: (() => void)[] = [];
    jest.spyOn(CompromiseReporter.prototype, 'report').mockImplementation(async function (
      this: CompromiseReporter,
      ...input
    ) {
      await new Promise<void>((resolve) => releases.push(resolve));
      return report.apply(this, input);
    });
    const held = [];
    for (const n of [0, 1]) {
      const reply = world.call('POST', path, { reason: 'Phished' }, { key });
      await eventually(() => expect(releases).toHaveLength(n + 1));
      held.push(async () => (releases[n](), outcome(await reply)));
    }
    return held;
  }
  const lockOut = (name: string) => inParallel(10, () => world.signIn(name, 'wrong'));

  it('is refused once its session has ended, and frees no one', async () => {
    const key = await world.onboard('stolen');
    const [first, second] = await heldReports('/v1/portal/compromise-reports', key);
    await first();
    await lockOut('stolen');
    expect([await second(), outcome(await world.signIn('stolen'))]).toEqual([REFUSED, REFUSED]);
  });

  it("frees a source once for each password, also on the security team's route", async () => {
    const key = await world.staff('officer', 'security');
    const [first, second] = await heldReports('/v1/accounts/officer/compromise-reports', key);
    await lockOut('officer');
    await first();
    await lockOut('officer');
    await second();
    const reports = (await world.events('officer')).filter(
      ({ type }) => type === 'CompromiseReported',
    );
    expect(reports.map(({ data }) => data.unlocks)).toEqual(['anyone', undefined]);
  });
});

it('shows the spray detector right and wrong guesses alike under a lock', async () => {
  await world.onboard('sprayed');
  await inParallel(10, () => world.verify('sprayed', 'wrong'));
  const count = jest.spyOn(PasswordSprayDetector.prototype, 'count');
  for (const typed of ['wrong', PASSWORD])
    expect(await world.verify('sprayed', typed)).toBe('locked');
  expect(count).toHaveBeenCalledTimes(2);
});
