import { after, DAY } from '@passledger/domain';
import { accountName } from '../plan';
import type { Run } from '../run';
import { Member } from './member';
import { Scribe } from './scribe';
import { RESET_EVERY, type Seeded } from './stores';

const DAYS = 365;

/** Accounts imported over a year, so that half of the passwords have expired. Their vault is empty. */
export async function seedYear(run: Run, count: number): Promise<Seeded> {
  const dataDir = run.folder();
  const events = await Scribe.seed(dataDir, DAYS, async (scribe) => {
    const founded = scribe.now;
    for (let index = 0; index < count; index++) {
      scribe.now = after(founded, Math.floor((index / count) * DAYS * DAY));
      const member = new Member(scribe, accountName(index)).importWithPassword();
      if (index % RESET_EVERY === 0) member.reset();
      await scribe.breathe();
    }
  });
  return { dataDir, events };
}
