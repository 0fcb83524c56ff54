import { setImmediate } from 'node:timers/promises';
import type { Projector } from '../projector';

/** The account names from `from` up to, and without, `until`. */
export interface Stretch {
  readonly from: string;
  readonly until: string;
}

/** About a millisecond of searching. */
const ACCOUNTS = 5000;

/**
 * Cuts a range of names into short ones, and lets other requests in between them. A filter that
 * few accounts pass would otherwise hold the event loop for a scan of them all.
 */
export async function* stretchesOf(
  projector: Pick<Projector, 'read'>,
  whole: Stretch,
  size = ACCOUNTS,
): AsyncIterable<Stretch> {
  for (let { from } = whole; from < whole.until;) {
    const [next] = await projector.read((tables) =>
      tables.all<{ name: string }>(
        'SELECT name FROM accounts WHERE name >= ? ORDER BY name LIMIT 1 OFFSET ? + 0',
        from,
        size,
      ),
    );
    const until = next && next.name < whole.until ? next.name : whole.until;
    yield { from, until };
    from = until;
    await setImmediate();
  }
}
