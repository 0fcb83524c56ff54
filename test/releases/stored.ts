import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parsePublicKey } from '@passledger/audit';
import { onClockOf, restoreInPlace } from '../testing/operator';
import { REAL_HASHING, World } from '../testing/world';

// Each folder holds what one release stored: invented accounts, under keys that guard nothing else.
// Never change or remake one. A release that stores anything new adds its own.
const FIXTURES = join(__dirname, 'fixtures');

export const SOURCES = ['its data folder', 'its data folder, rebuilt', 'its backup'] as const;

export const RELEASES = readdirSync(FIXTURES).map((name) => {
  const file = (path: string) => join(FIXTURES, name, path);
  const known = JSON.parse(readFileSync(file('known.json'), 'utf8'));
  const publicKey = parsePublicKey(readFileSync(file('public-key.pem'), 'utf8'));

  /** Starts today's service on a copy, at the moment when the release stopped. */
  async function open(source: (typeof SOURCES)[number], env: Record<string, string> = {}) {
    const world = new World({ ...REAL_HASHING, PASSLEDGER_STORE_URL: '', ...env });
    cpSync(file('data'), world.dataDir, { recursive: true });
    world.clock.set(known.now);
    world.adminKey = readFileSync(file('data/admin.key'), 'utf8').trim();
    if (source === 'its data folder, rebuilt') {
      rmSync(join(world.dataDir, 'projections.db'));
      // The first release had no access record.
      rmSync(join(world.dataDir, 'access-index.db'), { force: true });
    }
    if (source === 'its backup')
      await onClockOf(world, () => restoreInPlace(world, file('backup.db')));
    await world.start();
    return world;
  }

  return { name, file, known, publicKey, open };
});
