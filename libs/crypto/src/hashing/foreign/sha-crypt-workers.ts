import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { ShaCryptSetting } from './formats';
import { shaCrypt } from './sha-crypt';

/** Source and not a file, because a worker cannot load TypeScript when the project is not built. */
const WORKER_SOURCE = `
  const { hash } = require('node:crypto');
  const { parentPort } = require('node:worker_threads');
  const shaCrypt = ${shaCrypt.toString()};
  parentPort.on('message', ([text, setting]) => parentPort.postMessage(shaCrypt(hash, text, setting)));
`;

/** Threads for SHA-crypt, which has no native form. The hashing queue bounds their number. */
export class ShaCryptWorkers {
  private readonly idle: Worker[] = [];

  async digest(text: string, setting: ShaCryptSetting): Promise<string> {
    const worker = this.idle.pop() ?? new Worker(WORKER_SOURCE, { eval: true });
    worker.ref();
    worker.postMessage([text, setting]);
    // A worker that fails rejects this and ends, so it never returns to the idle ones.
    const [digest] = (await once(worker, 'message')) as [string];
    worker.unref();
    this.idle.push(worker);
    return digest;
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((worker) => worker.terminate()));
  }
}
