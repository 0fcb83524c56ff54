import { isEmpty } from '../paging';
import { StartError } from '../start-error';
import type { Store } from '../store';
import { SHELVES } from '../vault-store';
import { compareLogs, copyEvents } from './log-copy';
import { compareShelves, copyShelves } from './vault-copy';

export interface Migrated {
  readonly events: number;
  readonly vaultEntries: number;
}

/** The keyring is copied last, because without it no service can start on a partial copy. */
const CONTENT = SHELVES.filter((shelf) => shelf !== 'keys');
const ELSEWHERE = 'Name an empty database, or another streamPrefix.';

/**
 * Copies an installation, still sealed, and compares both sides. The source is only read. The
 * target must be empty or hold an earlier attempt; one that was finished is only compared.
 */
export async function migrate(
  source: Store,
  target: Store,
  progress: (step: string, count: number) => void,
): Promise<Migrated> {
  if (await isEmpty(source.log)) {
    throw new StartError('The data folder (PASSLEDGER_DATA_DIR) holds no events to migrate.');
  }
  const counter =
    (step: string) =>
    (count: number): void =>
      progress(step, count);
  const finished = await holdsKeys(target);
  const common = await compareLogs(source.log, target.log, counter('events compared'));
  if (common.count === 0 && (finished || common.targetGoesOn)) {
    throw new StartError(`The target holds another installation. ${ELSEWHERE}`);
  }
  if (common.targetGoesOn || (finished && common.sourceGoesOn)) {
    throw new StartError(
      `This installation was copied to the target before, and the two differ after event ${common.count}. ${ELSEWHERE}`,
    );
  }

  let log = common;
  if (!finished) {
    await copyEvents(source.log, target.log, common, counter('events copied'));
    await copyShelves(source, target, CONTENT, counter('vault entries copied'));
    log = await compareLogs(source.log, target.log, counter('events compared'));
    if (log.sourceGoesOn || log.targetGoesOn) {
      throw new StartError(`The copy differs from the source after event ${log.count}.`);
    }
  }
  const content = await compareShelves(source, target, CONTENT, counter('vault entries compared'));
  if (!finished) await copyShelves(source, target, ['keys']);
  const keys = await compareShelves(source, target, ['keys']);
  return { events: log.count, vaultEntries: content + keys };
}

async function holdsKeys({ vault }: Store): Promise<boolean> {
  const ids = [];
  for await (const { id } of vault.list('keys')) ids.push(id);
  return ids.length > 0;
}
