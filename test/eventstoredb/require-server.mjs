import process from 'node:process';
import buildIfStale from '../testing/build.mjs';

/** Without a server, `npm run test:eventstoredb` would pass on SQLite and the stand-in alone. */
export default function requireServer() {
  if (!process.env.PASSLEDGER_TEST_STORE_URL) {
    throw new Error('Set PASSLEDGER_TEST_STORE_URL to the esdb:// URL of a server for tests.');
  }
  buildIfStale();
}
