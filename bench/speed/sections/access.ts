import assert from 'node:assert/strict';
import { randomInt, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { AccessRecord } from '@passledger/access-record';
import { AccessRecorder } from '@passledger/bus';
import { VerifyPassword } from '@passledger/commands';
import { Clock, contextOfActor, Ledger } from '@passledger/ledger';
import { AccessIndex, AccessReader, PROJECTIONS, Projector } from '@passledger/projections';
import { openSqliteStore } from '@passledger/storage';
import { destination, pino } from 'pino';
import { alternate } from '../measure';
import { accountName, PASSWORD } from '../plan';
import { figure } from '../report';
import type { Run } from '../run';
import { LIBRARIES, referenceHash } from '../sides/argon2';

const ACCOUNTS = 50_000;
/** A second's verifications on two cores. */
const BATCH = 100;
/** Few enough for each row to have a page of its own, the costliest case, at every size. */
const WATCHED = { name: 'watched', rows: 10 };

interface Filled {
  /** Records a batch of verifications: their rows, their log lines, the write and the index. */
  readonly batch: (first?: string) => Promise<void>;
  readonly readWatched: () => Promise<void>;
}

/** In this process, because the share is too small to tell from the noise of two services. */
export async function access(run: Run): Promise<void> {
  const { plan, report } = run;
  const [few, many] = plan.events;
  const [small, large] = [await fill(run, few), await fill(run, many)];

  const reads = await alternate(plan.rounds * 3, {
    small: () => microsecondsOf(10, small.readWatched),
    large: () => microsecondsOf(10, large.readWatched),
  });
  const readAt = (rows: number, samples: number[]): number =>
    report.samples(`${WATCHED.rows} rows of an account among ${figure(rows)}`, 'µs', samples);
  const growth = readAt(many, reads.large) / readAt(few, reads.small);
  report.atMost('access', "one account's rows at ten times the size", growth, 1.2);

  const hash = await referenceHash();
  const costs = await alternate(plan.rounds, {
    row: async () => (await microsecondsOf(25, large.batch)) / BATCH,
    hash: () => microsecondsOf(10, () => LIBRARIES['@node-rs/argon2'](hash, PASSWORD)),
  });
  const share =
    report.samples('Processor time of a row', 'µs', costs.row) /
    report.samples('Processor time of bare Argon2id', 'µs', costs.hash);
  report.atMost('access', "a row, against a verification's hash alone", share, 0.03);
}

async function fill(run: Run, rows: number): Promise<Filled> {
  const folder = run.folder();
  const store = openSqliteStore(join(folder, 'ledger.db'));
  const ledger = await Ledger.open(store, {
    masterKeyFile: join(folder, 'master.key'),
    clock: new Clock(),
    logger: pino(destination({ dest: join(folder, 'log'), sync: true })),
  });
  const projector = await Projector.open(join(folder, 'projections.db'), PROJECTIONS, ledger);
  const record = new AccessRecord(ledger, { retentionDays: 90, rowsPerHour: Infinity });
  const index = new AccessIndex(join(folder, 'access-index.db'), record.rowStore, ledger.keyring);
  run.atEnd(() => {
    index.close();
    projector.close();
    return store.close();
  });
  const reader = new AccessReader(ledger, projector, record, index);
  const recorder = new AccessRecorder(record, ledger.clock);
  const client = contextOfActor({ kind: 'client', name: 'mail', id: randomUUID() });

  const batch = async (first?: string): Promise<void> => {
    for (let count = 0; count < BATCH; count++) {
      const noted = { accountName: (count === 0 && first) || accountName(randomInt(ACCOUNTS)) };
      const input = { system: 'mail', address: `10.0.${randomInt(256)}.${randomInt(256)}` };
      const sent = { type: VerifyPassword, context: { ...client, noted }, input };
      recorder.note(sent, { result: 'ok', failed: false });
    }
    await record.flush();
    await index.catchUp();
  };
  const spacing = rows / BATCH / WATCHED.rows;
  for (let done = 0; done < WATCHED.rows; done++) {
    await batch(WATCHED.name);
    for (let others = 1; others < spacing; others++) await batch();
  }
  const readWatched = async (): Promise<void> => {
    const { items } = await reader.search({
      subject: `account ${WATCHED.name}`,
      matches: (row) => row.accountName === WATCHED.name,
      limit: 100,
    });
    assert.equal(items.length, WATCHED.rows);
  };
  return { batch, readWatched };
}

/** Processor time, in every thread, for each of several runs. */
async function microsecondsOf(times: number, work: () => Promise<unknown>): Promise<number> {
  const start = process.cpuUsage();
  for (let done = 0; done < times; done++) await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / times;
}
