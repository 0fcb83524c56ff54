import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkExport, parsePublicKey } from '@passledger/audit';
import { DAY } from '@passledger/domain';
import { remarksOf } from '../../libs/audit/src/testing/findings';
import { World } from '../testing/world';
import { exportOf } from './honest-history';

const RELEASE = join(__dirname, '../releases/fixtures/1.0.0');
const read = (name: string) => readFileSync(join(RELEASE, name), 'utf8');

it("finds no breach where this release goes on with the first one's log", async () => {
  const world = new World({ PASSLEDGER_STORE_URL: '' });
  cpSync(join(RELEASE, 'data'), world.dataDir, { recursive: true });
  world.clock.set(JSON.parse(read('known.json')).now);
  world.adminKey = read('data/admin.key').trim();
  await world.start();
  try {
    for (let i = 0; i < 10; i++) await world.verify('ada', 'wrong');
    await world.must('POST', '/v1/accounts/ada/compromise-reports', {
      reason: 'Lost',
      revoke: true,
    });
    for (let week = 0; week < 30; week++) {
      await world.settle();
      world.clock.advance(7 * DAY);
    }
    await world.settle();

    const publicKey = parsePublicKey(read('public-key.pem'));
    const report = await checkExport([Buffer.from(await exportOf(world))], { publicKey });
    expect(remarksOf(report, 'breaches')).toEqual([]);
    const checked = report.clauses.flatMap(({ statements }) =>
      statements.filter((each) => each.checked),
    );
    expect(checked.map(({ id }) => id)).toEqual(
      expect.arrayContaining(['counted-by-source', 'owner-told-of-lock', 'answers-end']),
    );
  } finally {
    await world.destroy();
  }
});
