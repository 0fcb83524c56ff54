import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { CryptHash } from './formats';
import { phpass } from './phpass';
import { shaCrypt } from './sha-crypt';

/**
 * Source and not a file, because a worker cannot load TypeScript when the project is not built.
 * apache-md5 takes each character for one byte, so it is given the bytes of UTF-8.
 */
const WORKER_SOURCE = `
  const { hash } = require('node:crypto');
  const { parentPort, workerData } = require('node:worker_threads');
  const apacheMd5 = require(workerData.apacheMd5);
  const schemes = {
    'SHA-crypt': ${shaCrypt.toString()},
    phpass: ${phpass.toString()},
    'MD5-crypt': (_, text, { setting }) =>
      apacheMd5(Buffer.from(text).toString('latin1'), setting).slice(setting.length),
  };
  parentPort.on('message', ([text, stored]) =>
    parentPort.postMessage(schemes[stored.scheme](hash, text, stored)),
  );
`;

/** Threads for the schemes that have no native form. The hashing queue bounds their number. */
export class CryptWorkers {
  private readonly idle: Worker[] = [];

  async digest(text: string, hash: CryptHash): Promise<string> {
    const worker =
      this.idle.pop() ??
      new Worker(WORKER_SOURCE, {
        eval: true,
        workerData: { apacheMd5: require.resolve('apache-md5') },
      });
    worker.ref();
    worker.postMessage([text, hash]);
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
