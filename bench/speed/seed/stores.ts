import assert from 'node:assert/strict';
import { accounts, after, DAY } from '@passledger/domain';
import { accountName } from '../plan';
import type { Run } from '../run';
import { referenceHash } from '../sides/argon2';
import { passledger } from '../sides/executable';
import { Member } from './member';
import { Scribe } from './scribe';

/** A data folder, and the number of events in it. */
export interface Seeded {
  readonly dataDir: string;
  readonly events: number;
}

/** In `seedAccounts`, every account whose number is a multiple of this has had a reset. */
export const RESET_EVERY = 20;

/** Days over which the accounts go through an episode, one after another. */
const SPREAD_DAYS = 20;

/** Long enough for 50,000 wrong passwords to bring no lock, and too short for a reminder. */
const LONG_STREAM_DAYS = 150;

/** Sixteen events each, and seven more for the one in seven that needs a reset. */
const EVENTS_IN_A_LIFE = 17;

async function seed(
  run: Run,
  daysAgo: number,
  work: (scribe: Scribe, hash: string) => Promise<void>,
): Promise<Seeded> {
  const [dataDir, hash] = [run.folder(), await referenceHash()];
  return { dataDir, events: await Scribe.seed(dataDir, daysAgo, (scribe) => work(scribe, hash)) };
}

async function spread(
  scribe: Scribe,
  start: string,
  count: number,
  episode: (index: number) => unknown,
  days = SPREAD_DAYS,
): Promise<void> {
  for (let index = 0; index < count; index++) {
    scribe.now = after(start, Math.floor((index / count) * days * DAY));
    await episode(index);
    await scribe.breathe();
  }
}

/** Imported over the last weeks. */
export function seedAccounts(run: Run, count: number): Promise<Seeded> {
  return seed(run, SPREAD_DAYS + 1, (scribe, hash) =>
    spread(scribe, scribe.now, count, (index) => {
      const member = new Member(scribe, accountName(index)).importWithPassword();
      if (index % RESET_EVERY === 0) member.reset();
      member.fillVault(hash);
    }),
  );
}

/** Every password is three to six weeks old. */
export function seedChosenPasswords(run: Run, count: number): Promise<Seeded> {
  return seed(run, 2 * SPREAD_DAYS + 1, (scribe, hash) =>
    spread(scribe, scribe.now, count, (index) => {
      new Member(scribe, accountName(index)).importWithPassword().fillVault(hash);
    }),
  );
}

/** Nine months of a campus, in at least this many events. Accounts take their turns unsorted. */
export function seedHistory(run: Run, events: number): Promise<Seeded> {
  return seed(run, 260, async (scribe, hash) => {
    const founded = scribe.now;
    const members = Array.from({ length: Math.ceil(events / EVENTS_IN_A_LIFE) }, (_, index) => ({
      member: new Member(scribe, accountName(index)),
      place: Math.random(),
    })).sort((a, b) => a.place - b.place);
    const episode = (day: number, act: (member: Member, index: number) => unknown): Promise<void> =>
      spread(scribe, after(founded, day * DAY), members.length, (index) =>
        act(members[index]?.member ?? assert.fail(), index),
      );

    await episode(0, (member) => member.onboard());
    await episode(60, (member) => member.attempt(false).attempt(false).attempt(true));
    await episode(170, (member) => member.changeWhenReminded());
    await episode(235, (member, index) =>
      (index % 7 === 0 ? member.reset() : member).fillVault(hash),
    );
  });
}

/** The accounts `old`, with this many events, and `new`, with three. */
export function seedLongStream(run: Run, events: number, sinceSnapshot: number): Promise<Seeded> {
  return seed(run, LONG_STREAM_DAYS + 1, async (scribe, hash) => {
    const enrol = (name: string): Member => {
      const member = new Member(scribe, name).importWithPassword();
      member.fillVault(hash);
      return member;
    };
    enrol('new');
    const old = enrol('old');
    const attempt = async (index: number): Promise<void> => {
      const written = 3 + index;
      if (written === events - sinceSnapshot) {
        // As the service does before each command, which leaves a snapshot.
        await scribe.flush();
        await scribe.ledger.load(accounts, 'old');
      }
      old.attempt(written % 2 === 0);
    };
    await spread(scribe, scribe.now, events - 3, attempt, LONG_STREAM_DAYS);
  });
}

export async function rebuildOf(
  run: Run,
  { dataDir, events }: Seeded,
): ReturnType<typeof passledger> {
  const rebuilt = await passledger(run, ['rebuild'], { PASSLEDGER_DATA_DIR: dataDir });
  assert.equal(rebuilt.answer.events, events);
  return rebuilt;
}
