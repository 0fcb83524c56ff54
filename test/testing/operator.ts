import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Clock } from '@passledger/ledger';
import { restoreBackup } from '@passledger/server';
import type { World } from './world';

/** An operator's commands read the machine's clock. For this work they read the world's. */
export async function onClockOf<T>({ clock }: World, work: () => Promise<T>) {
  const now = jest.spyOn(Clock.prototype, 'now').mockImplementation(() => clock.now());
  return work().finally(() => now.mockRestore());
}

/** Replaces the store of a world that is not running. */
export async function restoreInPlace({ dataDir, settings }: World, backup: string) {
  for (const name of ['ledger.db', 'projections.db']) rmSync(join(dataDir, name));
  await restoreBackup(settings, backup);
}
