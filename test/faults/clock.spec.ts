import { renameSync, writeFileSync } from 'node:fs';
import { DAY, HOUR } from '@passledger/domain';
import { eventually } from '../../libs/storage/src/testing/stores';
import { useDeployments, type Deployment } from '../testing/deployment';
import { nthPassword } from '../testing/world';

const deploy = useDeployments();
let service: Deployment;

/** The service has no way to move its clock, so the test moves the one that Node shows it. */
const SHIFTED_DATE = `
  const shift = () => Number(require('node:fs').readFileSync(__dirname + '/shift', 'utf8'));
  const { now } = Date;
  Date = class extends Date {
    constructor(...given) { super(...(given.length > 0 ? given : [now() + shift()])); }
    static now() { return now() + shift(); }
  };`;

function shiftClock(milliseconds: number) {
  writeFileSync(service.file('shift.new'), String(milliseconds));
  renameSync(service.file('shift.new'), service.file('shift'));
}

beforeEach(async () => {
  service = deploy();
  writeFileSync(service.file('date.cjs'), SHIFTED_DATE);
  service.env.NODE_OPTIONS = `--require ${service.file('date.cjs')}`;
  shiftClock(0);
  await service.start();
});

it.each([
  ['while it runs', async () => {}],
  ['across a restart', () => service.restart()],
])('revives no spent link, password or session when the clock steps back %s', async (_, then) => {
  await service.onboard('ada');
  const ended = await service.onboard('bo');
  shiftClock(2 * DAY);
  const recovery = await service.recoveryToken('ada');
  expect((await service.recover(recovery, nthPassword(1))).status).toBe(200);
  const proof = { type: 'photo-id', reference: 'Card' };
  await service.must('POST', '/v1/accounts/bo/assisted-reset', { proof });
  const token = await service.linkToken('bo');
  const { password } = await service.must('POST', '/v1/claims', { token }, { key: null });
  await service.session('bo', password);

  shiftClock(-HOUR);
  await then();
  expect((await service.recover(recovery, nthPassword(2))).status).toBe(410);
  expect((await service.call('POST', '/v1/claims', { token }, { key: null })).status).toBe(410);
  expect((await service.signIn('bo', password)).status).toBe(401);
  expect((await service.call('GET', '/v1/portal/session', undefined, { key: ended })).status).toBe(
    401,
  );
  expect([await service.verify('ada'), await service.verify('bo')]).toEqual(['invalid', 'invalid']);
  expect(await service.verify('ada', nthPassword(1))).toBe('ok');
  const times = (await service.events('ada')).map(({ occurredAt }) => occurredAt);
  expect(times).toEqual([...times].sort());
});

it('does not revive a link that it has recorded as expired', async () => {
  await service.register('ada');
  await service.must('POST', '/v1/accounts/ada/initial-password', {});
  const token = await service.linkToken('ada');
  shiftClock(15 * DAY);
  await service.restart();
  await eventually(async () => {
    expect((await service.events('ada')).at(-1).type).toBe('IssuedCopyDiscarded');
  });
  shiftClock(0);
  expect((await service.call('POST', '/v1/claims', { token }, { key: null })).status).toBe(410);
  expect((await service.account('ada')).password.state).toBe('expired');
});
