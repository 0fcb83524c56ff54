import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Sqlite } from '@passledger/storage';
import { eventually } from '../../libs/storage/src/testing/stores';
import { useDeployments, type Deployment } from '../testing/deployment';
import { bytesOnDisk, sealedValues } from './sealed-bytes';

const deploy = useDeployments();
let service: Deployment;
let sealed: Buffer[];

const lingering = () => {
  const bytes = bytesOnDisk(service.dataDir);
  return sealed.filter((value) => bytes.includes(value)).length;
};

beforeEach(async () => {
  service = deploy();
  await service.start();
  await service.onboard('leaver', { givenName: 'Ingrid' });
  sealed = sealedValues(service.dataDir, 'account-leaver');
  expect(lingering()).toBeGreaterThanOrEqual(4);
});

it("wipes an erased account's sealed bytes from the journal, once a backup has finished reading", async () => {
  const reader = new Sqlite(join(service.dataDir, 'ledger.db'), { readonly: true });
  reader.exec('BEGIN; SELECT count(*) FROM vault');
  await service.must('DELETE', '/v1/accounts/leaver');
  await sleep(2500);
  await service.register('meanwhile');
  expect(lingering()).toBeGreaterThan(0);
  reader.close();
  await eventually(() => expect(lingering()).toBe(0));
});

it('wipes them after a crash too', async () => {
  await service.must('DELETE', '/v1/accounts/leaver');
  await service.kill();
  await service.start();
  await eventually(() => expect(lingering()).toBe(0));
});
