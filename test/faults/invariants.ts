import { mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { rebuildProjections, restoreBackup, takeBackup } from '@passledger/server';
import { unpackBackup } from '@passledger/storage';
import { eventually } from '../../libs/storage/src/testing/stores';
import { inDatabase } from '../operations/sealed-bytes';
import type { Deployment } from '../testing/deployment';
import type { World } from '../testing/world';

async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>) {
  const folder = mkdtempSync(join(tmpdir(), 'passledger-check-'));
  return work(folder).finally(() => rmSync(folder, { recursive: true }));
}

function projectionsIn(dataDir: string) {
  return inDatabase(join(dataDir, 'projections.db'), (file) => {
    file.exec('BEGIN');
    const names = file.prepare(`SELECT name FROM sqlite_schema WHERE type = 'table'`).pluck().all();
    const rowsOf = (name: unknown) => file.prepare(`SELECT * FROM ${name}`).all();
    return Object.fromEntries(names.map((name) => [name, JSON.stringify(rowsOf(name))]));
  });
}

/**
 * Of an idle service: all mail has gone, every event is sealed and chained, the vault has every
 * entry that the log needs, and the projections equal a rebuild.
 */
export async function expectSoundData(service: World) {
  await eventually(async () => {
    expect(await service.must('GET', '/metrics')).toContain('passledger_mail_waiting 0\n');
  });
  const [live, rebuilt] = await eventually(() =>
    inTemporaryFolder(async (dataDir) => {
      await service.must('GET', '/health/ready');
      const { file } = takeBackup(service.settings, join(dataDir, 'backup'));
      const live = projectionsIn(service.dataDir);
      const copy = { ...service.settings, dataDir };
      const { damage } = await restoreBackup(copy, file, { acceptDamage: true, dryRun: true });
      // A real restore would add an event of its own.
      unpackBackup(file);
      renameSync(file, join(dataDir, 'ledger.db'));
      await rebuildProjections(copy);
      const rebuilt = projectionsIn(dataDir);
      // A background job may have appended between the two readings.
      expect(live.checkpoint).toEqual(expect.any(String));
      expect(live.checkpoint).toBe(rebuilt.checkpoint);
      return [{ ...live, damage }, rebuilt];
    }),
  );
  expect(live).toEqual({ ...rebuilt, damage: null });
}

/** Exports the log, and proves offline that it is intact and has only grown since the last time. */
export async function expectAuditToVerify(service: Deployment, earlier?: string) {
  const [file, keyFile] = [`${Date.now()}.jsonl`, 'public.pem'].map((name) => service.file(name));
  if (!earlier) writeFileSync(keyFile, (await service.run(['audit', 'public-key'])).stdout);
  expect(await service.run(['audit', 'export', '--out', file])).toMatchObject({ status: 0 });
  const since = earlier ? ['--since', earlier] : [];
  const verified = await service.run(['audit', 'verify', file, '--public-key', keyFile, ...since]);
  expect(verified).toMatchObject({ status: 0 });
  if (earlier) rmSync(earlier);
  return file;
}
