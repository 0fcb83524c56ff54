// A projection of your own: how many passwords were changed in each month, and why.
// Stop it whenever you like. It resumes where it was, and counts no event twice.
//
//   PASSLEDGER_URL=http://127.0.0.1:3000 PASSLEDGER_API_KEY=<an auditor's key> \
//     node examples/own-projection.mjs changes.json
import console from 'node:console';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { PassledgerClient } from 'passledger/client';

const file = process.argv[2] ?? 'changes.json';
const { PASSLEDGER_URL: url = 'http://127.0.0.1:3000', PASSLEDGER_API_KEY: key } = process.env;
const passledger = new PassledgerClient({ url, key });

// To rebuild the projection from the first event, delete the file.
const state = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { months: {} };

// The counts and the cursor are saved together, by one rename. A crash keeps both or neither.
function save() {
  writeFileSync(`${file}.new`, JSON.stringify(state, null, 2), { flush: true });
  renameSync(`${file}.new`, file);
}

// `from` counts only while there is no cursor. The client reconnects by itself.
for await (const event of passledger.followEvents({ from: 'start', after: state.cursor })) {
  // Other events change nothing here, so it does no harm to read them again after a restart.
  if (event.type !== 'PasswordChanged') continue;

  const month = event.occurredAt.slice(0, 7);
  const { reason } = event.data;
  const counts = (state.months[month] ??= {});
  counts[reason] = (counts[reason] ?? 0) + 1;
  state.cursor = event.cursor;
  save();
  console.log(month, JSON.stringify(counts));
}
