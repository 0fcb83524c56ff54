import { join } from 'node:path';
import { restoreBackup, rotateMasterKey, takeBackup } from '@passledger/maintenance';
import { World } from '../testing/world';

it('the access record comes through a backup, a restore and a rotation of the master key', async () => {
  const source = await World.start({ PASSLEDGER_STORE_URL: '' });
  const target = new World({
    PASSLEDGER_STORE_URL: '',
    PASSLEDGER_MASTER_KEY_FILE: source.settings.masterKeyFile,
  });
  await source.onboard('u1');
  await source.verify('u1');
  const record = await source.must('GET', '/v1/audit/access');
  expect(record.items).toHaveLength(2);
  const backup = join(source.dataDir, 'first.backup');
  await takeBackup(source.settings, backup);
  await source.stop();

  await restoreBackup(target.settings, backup);
  await rotateMasterKey(target.settings);
  await target.start();
  try {
    const key = source.adminKey;
    expect(await target.must('GET', '/v1/audit/access', undefined, { key })).toEqual(record);
  } finally {
    await Promise.all([source.destroy(), target.destroy()]);
  }
});
