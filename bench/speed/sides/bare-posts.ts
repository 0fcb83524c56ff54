import { randomUUID } from 'node:crypto';
import { Agent, request } from 'node:http';

// The reference for a webhook's backlog. Like the service, it runs in a process of its own.
// For each message from its parent it posts that many unsigned signals, one after another.

const agent = new Agent({ keepAlive: true });
const headers = { 'content-type': 'application/json' };
const body = JSON.stringify({
  id: randomUUID(),
  type: 'account.registered',
  timestamp: new Date().toISOString(),
  data: { accountName: 'u0000000' },
});

async function post({ url, count }: { url: string; count: number }): Promise<void> {
  for (let sent = 0; sent < count; sent++) {
    await new Promise((resolve, reject) => {
      request(url, { method: 'POST', agent, headers }, (answer) =>
        answer.resume().on('end', resolve),
      )
        .on('error', reject)
        .end(body);
    });
  }
}

process.on('message', (order: { url: string; count: number }) => void post(order));
