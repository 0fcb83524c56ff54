import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate } from '../measure';
import type { Run } from '../run';
import { rebuildOf, seedHistory, type Seeded } from '../seed/stores';
import { passledger, type Finished } from '../sides/executable';
import { Service } from '../sides/service';
import { reportScaling } from './scaling';

interface Log extends Seeded {
  readonly exportFile: string;
  readonly keyFile: string;
}

export async function audit(run: Run): Promise<void> {
  const { plan, report } = run;
  const [small, large] = [await prepare(run, plan.events[0]), await prepare(run, plan.events[1])];
  const compare = async (job: string, work: (log: Log) => Promise<Finished>): Promise<void> => {
    const sides = { small: () => work(small), large: () => work(large) };
    reportScaling(report, job, plan.events, 'events', await alternate(plan.longRounds, sides));
  };

  const servicePeaks: number[] = [];
  await compare('audit export', async ({ dataDir, events, exportFile, keyFile }) => {
    const service = await Service.start(run, dataDir);
    const { publicKey } = await service.call<{ publicKey: string }>('/v1/audit/public-key');
    writeFileSync(keyFile, publicKey);
    const done = await passledger(run, ['audit', 'export', '--out', exportFile], service.settings);
    servicePeaks.push((await service.stop()).peakMb);
    requireWhole(done.answer, events);
    return done;
  });
  report.memory('scale', 'the service during an export', servicePeaks);

  await compare('audit verify', async ({ events, exportFile, keyFile }) => {
    const done = await passledger(run, ['audit', 'verify', exportFile, '--public-key', keyFile]);
    requireWhole(done.answer, events);
    return done;
  });

  await compare('audit check', async ({ events, exportFile, keyFile }) => {
    const done = await passledger(run, ['audit', 'check', exportFile, '--public-key', keyFile]);
    assert.equal(done.answer.compliant, true);
    requireWhole(done.answer.verification as Record<string, unknown>, events);
    return done;
  });
}

async function prepare(run: Run, events: number): Promise<Log> {
  const seeded = await seedHistory(run, events);
  await rebuildOf(run, seeded);
  const folder = run.folder();
  return { ...seeded, exportFile: join(folder, 'log.jsonl'), keyFile: join(folder, 'key.pem') };
}

/** Each export adds its checkpoint to the log, so a later one holds a little more. */
function requireWhole(verification: Record<string, unknown>, events: number): void {
  assert.equal(verification.intact, true);
  assert.ok(Number(verification.events) >= events);
}
