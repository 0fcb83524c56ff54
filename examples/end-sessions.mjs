// A backend that ends its own sessions on a compromise, a suspension or an end date.
// Its key needs the roles verifier and subscriber. docs/signals.md says how to run it.
import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { env, stdout } from 'node:process';
import { json } from 'node:stream/consumers';
import { PassledgerClient } from '@passledger/client';

const system = 'learning';
const passledger = new PassledgerClient({ url: env.PASSLEDGER_URL, key: env.PASSLEDGER_API_KEY });
const sessions = new Map();
// A session holds while its account's epoch is the one that it began with.
const epochs = new Map();

async function answer(request) {
  if (request.method !== 'POST') {
    const session = sessions.get(request.headers.authorization);
    const holds = session && session.epoch === epochs.get(session.accountName);
    return holds ? [200, `Hello, ${session.accountName}.`] : [401, 'Sign in.'];
  }
  const { accountName, password } = await json(request);
  // The epoch is read first, so that a signal which comes during the check ends this session too.
  const name = accountName.toLowerCase();
  const session = { accountName: name, epoch: epochs.get(name) };
  const { result } = await passledger.verifyPassword({ accountName, password, system });
  if (result !== 'ok') return [401, result];
  const token = randomUUID();
  sessions.set(token, session);
  return [200, token];
}

const server = createServer(async (request, response) => {
  const [status, text] = await answer(request).catch(() => [400, 'The sign-in failed.']);
  response.writeHead(status).end(text);
}).listen(env.PORT ?? 8080, '127.0.0.1', () => stdout.write(`Port ${server.address().port}\n`));

// Sessions that outlive the process would need each `cursor` saved, and given back as `after`.
const type = ['password.compromised', 'account.suspended', 'account.ended'];
for await (const signal of passledger.followSignals({ type, from: 'start' })) {
  const { accountName, systems } = signal.data;
  if (systems && !systems.includes(system)) continue;
  epochs.set(accountName, signal.id);
  stdout.write(`${signal.type}: ended the sessions of ${accountName}\n`);
}
