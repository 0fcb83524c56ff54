// Replays one account's stream straight from EventStoreDB, and checks its chain of hashes.
// It uses the plain client and none of Passledger's code. docs/eventstoredb.md has the access steps.
//
//   ESDB_URL='esdb://auditor:PASSWORD@db1:2113?tlsCAFile=ca.crt' \
//     node examples/replay-stream.mjs passledger-account-u1234567
import console from 'node:console';
import { hash } from 'node:crypto';
import process from 'node:process';
import { AccessDeniedError, EventStoreDBClient, StreamNotFoundError } from '@eventstore/db-client';
import canonicalize from 'canonicalize';

const name = process.argv[2];
if (!name) {
  console.error('Name a stream, such as passledger-account-u1234567.');
  process.exit(1);
}
// Hashes cover the name without its prefix, so that they are the same on either store.
const stream = name.slice(name.indexOf('-') + 1);

function hashOf({ id, type, data, revision, metadata = {} }) {
  const { version, occurredAt, actor, correlationId, previousHash } = metadata;
  const envelope = { version, occurredAt, actor, correlationId, previousHash };
  // The client gives the revision as a bigint, which JSON does not have.
  const fields = { id, stream, revision: Number(revision), type, data, ...envelope };
  return hash('sha256', canonicalize(fields));
}

/** The fold. Follow whichever events answer your own question: docs/events.md lists them. */
function evolve(state, { type, metadata }) {
  if (type === 'AssistedResetPerformed') return { ...state, resets: state.resets + 1 };
  if (type === 'PasswordChanged') return { ...state, lastChangedAt: metadata.occurredAt };
  return state;
}

async function replay(client) {
  let state = { resets: 0, lastChangedAt: null };
  let lastHash = null;
  for await (const { event } of client.readStream(name)) {
    const { revision, type, metadata } = event;
    if (hashOf(event) !== metadata?.hash || metadata.previousHash !== lastHash) {
      throw new Error(`The chain breaks at revision ${revision}.`);
    }
    console.log(`${revision}  ${metadata.occurredAt}  ${type}`);
    lastHash = metadata.hash;
    state = evolve(state, event);
  }
  console.log(`The chain is whole, and ends in ${lastHash}.`);
  console.log(JSON.stringify(state));
}

function explain(error) {
  if (error instanceof StreamNotFoundError) return `There is no stream ${name}.`;
  if (!(error instanceof AccessDeniedError)) return error.message;
  return `Access was denied. Check the password, and that ${name} exists and has the auditors' ACL.`;
}

const url = process.env.ESDB_URL ?? 'esdb://127.0.0.1:2113?tls=false';
const client = EventStoreDBClient.connectionString(url);
try {
  await replay(client);
} catch (error) {
  console.error(explain(error));
  process.exitCode = 1;
} finally {
  await client.dispose();
}
