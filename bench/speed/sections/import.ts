import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate } from '../measure';
import { accountName, accountNames } from '../plan';
import { figure } from '../report';
import type { Run } from '../run';
import { referenceHash } from '../sides/argon2';
import { passledger, type Finished } from '../sides/executable';
import { Service } from '../sides/service';
import { reportScaling } from './scaling';

export async function imports(run: Run): Promise<void> {
  const { plan, report } = run;
  const [few, many] = plan.importedAccounts;
  const servicePeaks: number[] = [];
  const repeats: Finished[] = [];
  const intoNewService = async (count: number): Promise<Finished> => {
    const file = await writeCsv(run, count);
    const service = await Service.start(run);
    const done = await passledger(run, ['import', file], service.settings);
    assert.equal(done.answer.imported, count);
    if (count === many) {
      const again = await passledger(run, ['import', file, '--update'], service.settings);
      assert.deepEqual([again.answer.exists, again.answer.differing], [count, 0]);
      repeats.push(again);
    }
    await service.verify(accountName(count - 1));
    servicePeaks.push((await service.stop()).peakMb);
    return done;
  };

  const runs = await alternate(plan.longRounds, {
    small: () => intoNewService(few),
    large: () => intoNewService(many),
  });
  const seconds = reportScaling(report, 'import', plan.importedAccounts, 'accounts', runs);
  report.line(`import, rate at ${figure(many)} accounts`, `${figure(many / seconds)} a second`);
  const compared = report.samples(
    `import --update, ${figure(many)} unchanged accounts`,
    's',
    repeats.map((each) => each.seconds),
  );
  report.atMost(
    'scale',
    'comparing an unchanged file, against importing it',
    compared / seconds,
    1,
  );
  report.memory(
    'scale',
    'import --update',
    repeats.map(({ peakMb }) => peakMb),
  );
  report.memory('scale', 'the service during an import', servicePeaks);
}

async function writeCsv(run: Run, count: number): Promise<string> {
  const [hash, today] = [await referenceHash(), new Date().toISOString().slice(0, 10)];
  const rows = accountNames(count).map(
    (name) => `${name},${name}@example.edu,Mira,Okonkwo,"${hash}",${today}\n`,
  );
  const file = join(run.folder(), 'accounts.csv');
  const header = 'accountName,email,givenName,familyName,passwordHash,passwordChangedAt\n';
  writeFileSync(file, header + rows.join(''));
  return file;
}
